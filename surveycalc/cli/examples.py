import argparse

from surveycalc.site.startup import open_office


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no arguments."""


def run(arguments: argparse.Namespace) -> None:
    open_office()
    from projects.examples.load import load_examples

    loaded = load_examples()
    for project in loaded:
        print(f"Loaded {project.name}")
    if not loaded:
        print("The examples are already loaded.")
