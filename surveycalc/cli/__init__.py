"""The `surveycalc` command, one module a subcommand."""
