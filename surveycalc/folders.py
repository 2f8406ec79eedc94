"""Where an installation keeps its state."""

import os
from pathlib import Path


def data_folder() -> Path:
    from platformdirs import user_data_path  # slow to import, and most calculations need no folder

    chosen = os.environ.get("SURVEYCALC_DATA")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("surveycalc", appauthor=False)


def grids_folder() -> Path:
    return data_folder() / "grids"
