from surveycalc.cli.main import main

raise SystemExit(main())
