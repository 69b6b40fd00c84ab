import sys

from framestat._cli import main

if __name__ == "__main__":
    sys.exit(main())
