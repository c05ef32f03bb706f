"""Worked solutions. `armlab new TASK FILE.py --part solution` copies one."""
