"""A real `surveycalc serve` on loopback, with a data folder of its own."""

import os
import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def serving(folder, command=(sys.executable, "-m", "surveycalc"), cwd=None):
    """Yields the address and the one-time set-up link."""
    environment = {**os.environ, "SURVEYCALC_DATA": str(folder)}
    words = [*command, "serve", "--port", "0"]
    with subprocess.Popen(words, env=environment, cwd=cwd, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://\S+(?=/ )", process.stdout.readline())[0]
            assert "one-time link" in process.stdout.readline()
            yield address, process.stdout.readline().strip()
        finally:
            process.terminate()
