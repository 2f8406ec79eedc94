#!/usr/bin/env python3
import sys

from surveycalc.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main(["manage", *sys.argv[1:]]))
