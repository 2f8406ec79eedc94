import os
import subprocess
import sys

from tests.published import ROOT


def test_a_new_method_is_one_module():
    """In a process of its own, as the API's schema is built from the registry once, at start-up."""
    environment = {name: value for name, value in os.environ.items() if name != "SURVEYCALC_TEST_DATABASE"}
    words = [
        "-q",
        "-p",
        "no:cacheprovider",
        "-p",
        "tests.projects.new_method.texas",
        "tests/projects/new_method/steps.py",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "pytest", *words], cwd=ROOT, env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "3 passed" in done.stdout
