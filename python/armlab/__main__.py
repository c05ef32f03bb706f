import sys

from armlab._host import main

if __name__ == "__main__":
    sys.exit(main())
