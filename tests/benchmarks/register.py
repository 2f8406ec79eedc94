"""Import, search, nearest and the map with 100,000 monuments, and a long manual. `DATABASE_URL` names an empty database."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

STORY = "From the junction go north along the county road to a gate, then east to the mark by the fence. " * 4


def timed(task, runs=1):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def main(folder):
    os.environ["SURVEYCALC_DATA"] = str(folder)
    file = folder / "marks.csv"
    command = [
        sys.executable,
        "-m",
        "surveycalc",
        "register",
        "import",
        file,
        "--zone",
        "3402",
        "--unit",
        "m",
        "--vertical-datum",
        "NAVD 88",
    ]
    for part in (0, 1, 2, 3, 4, 4):
        random = np.random.default_rng(part)
        rows = enumerate(
            random.uniform([90_000, 410_000, 150], [210_000, 700_000, 400], (20_000, 3)), part * 20_000
        )
        file.write_text(
            "name,northing,easting,elevation,description,to reach\n"
            + "".join(f'{n},{a:.3f},{b:.3f},{z:.3f},Brass disk {n},"{STORY}"\n' for n, (a, b, z) in rows)
        )
        print(f"{timed(lambda: subprocess.run(command, check=True)):.1f} s to import 20,000")

    from surveycalc.site.startup import open_office

    open_office()
    from django.test import Client

    from projects.accounts.models import User
    from projects.register.manual_pdf import manual_pdf

    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create(username="one", name="One", initials="O"))

    def page(address):
        assert client.get(f"/register/{address}").status_code == 200

    for address in (
        *(
            "",
            "?q=54321",
            "?q=brass+gate",
            "?q=nowhere",
            "?latitude=39.3&longitude=-83.5",
            "?latitude=45&longitude=-100",
        ),
        *(
            "?q=disk+5432&latitude=39.3&longitude=-83.5",
            "?q=nowhere&latitude=39.3&longitude=-83.5",
            "overdue/",
            "map/",
        ),
        *(f"map/?latitude=39.3&longitude=-83.5&zoom={zoom}" for zoom in (10, 12, 14)),
        *(f"map/marks.json?latitude=39.3&longitude=-83.5&zoom={zoom}" for zoom in (7, 10, 14)),
        "monuments.csv",
    ):
        print(f"{timed(lambda address=address: page(address), 5):.3f} s  /register/{address}")
    choices = {
        "title": "Manual",
        "zone": "3402",
        "unit": "m",
        "since": "2000",
        "centre_latitude": "",
        "centre_longitude": "",
    }
    choices |= {"south": 39.2, "north": 39.33, "west": -83.6, "east": -83.46}
    made = []
    seconds = timed(lambda: made.extend(manual_pdf(choices, lambda _: None)))
    print(f"{seconds:.0f} s for {made[1]} sheets, {len(made[0]) / 1e6:.1f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
