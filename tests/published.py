"""The publications' tables, and the public sample files where they are at hand."""

import csv
import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
R2120 = ROOT / "projects/examples/ncdot-r2120-control.csv"
R2120_LOCALIZED = ROOT / "tests/data/ncdot-r2120-localized.csv"
WSDOT = ROOT / "projects/examples/wsdot-control.csv"
WSDOT_DATUM = ROOT / "tests/data/wsdot-project-datum.csv"


def rows(source):
    return list(csv.DictReader((source.read_text() if isinstance(source, Path) else source).splitlines()))


def sample(name):
    folder = os.environ.get("SURVEYCALC_SAMPLES")
    if not folder:
        pytest.skip("SURVEYCALC_SAMPLES is not set")
    return Path(folder) / name
