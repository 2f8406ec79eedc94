from surveycalc.cli.main import start

raise SystemExit(start())
