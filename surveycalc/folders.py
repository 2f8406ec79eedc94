"""Where an installation keeps its state."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    chosen = os.environ.get("SURVEYCALC_DATA")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("surveycalc", appauthor=False)


def grids_folder() -> Path:
    return data_folder() / "grids"
