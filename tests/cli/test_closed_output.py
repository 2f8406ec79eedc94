import errno
import io
import subprocess
import sys

import polars as pl
import pytest

from surveycalc.formats.write.csv_file import write_csv
from surveycalc.formats.write.listing import Listing


def test_a_reader_that_stops_early_is_no_error(file):
    points = file("".join(f"P{number},264113.168,448635.633\n" for number in range(50_000)))
    program = "import sys; from surveycalc.cli.main import start; sys.exit(start())"
    command = [sys.executable, "-c", program, "points", str(points)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"name,northing,easting")
        process.stdout.close()
        errors = process.stderr.read()
    assert process.returncode == 0
    assert b"Error" not in errors


def test_a_full_disk_is_still_an_error():
    class FullAfterTheHeader(io.BytesIO):
        def write(self, data):
            if self.tell():
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    with pytest.raises(OSError, match="No space") as raised:
        write_csv(Listing([("name", pl.Series(["A"]))]), FullAfterTheHeader())
    assert raised.value.errno == errno.ENOSPC
