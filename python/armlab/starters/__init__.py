"""What `armlab new` copies. TASK and FILE.py in them are filled in."""
