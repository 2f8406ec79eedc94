"""Saving and printing times: python -m tests.benchmarks.application"""

import os
import statistics
import tempfile
import time

import numpy as np


def seconds(action, repeats):
    times = []
    for count in range(repeats):
        start = time.perf_counter()
        action(count)
        times.append(time.perf_counter() - start)
    return f"{statistics.median(times):.2f} s (slowest {max(times):.2f})"


def main():
    from surveycalc.site.startup import open_office

    open_office()
    from django.test import Client

    from projects import services
    from projects.accounts.models import User
    from projects.documents.catalog import sheets_for
    from projects.documents.edition import Edition
    from projects.documents.render import render_pdf
    from projects.examples.load import load_examples
    from surveycalc.ground.inputs import Station

    r2120 = next(project for project in load_examples() if project.number == "R-2120")
    actor, random = r2120.created_by, np.random.default_rng(1)
    values = {
        "name": "Large",
        "method": "ncdot",
        "zone": "3200",
        "unit": "m",
        "datum": "NAD 83",
        "vertical_datum": "NAVD 88",
    }

    def measure(count):
        project = services.create_project(actor=actor, values=values)
        rows = random.uniform((263000, 448000, 260), (265000, 459000, 330), (count, 3))
        control = [
            Station(f"S{i}", "3200", "m", f"{n:.3f}", f"{e:.3f}", elevation=f"{z:.2f}")
            for i, (n, e, z) in enumerate(rows)
        ]

        def save(turn):
            services.change_settings(
                actor=actor, project_id=project.pk, version=turn + 2, values={"reference": f"S{turn}"}
            )

        print(
            f"Import {count} stations:",
            seconds(lambda _: services.add_stations(actor=actor, project_id=project.pk, stations=control), 1),
        )
        print(f"Save with {count} stations:", seconds(save, 7))
        return project

    def open_control(project):
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.get_or_create(username="timer", role="surveyor")[0])
        url = f"{project.get_absolute_url()}control/?sort=-name&q=s"
        assert client.get(url).status_code == 200
        print("Control table, filtered and sorted:", seconds(lambda _: client.get(url), 7))

    def print_sheets(project, repeats):
        project.refresh_from_db()
        edition = Edition.of(project)
        for sheet in sheets_for(edition.data):
            print(
                f"{sheet.title}, {project.stations.count()} stations:",
                seconds(lambda _, s=sheet: render_pdf(edition, s), repeats),
            )

    print_sheets(r2120, 5)
    print_sheets(measure(500), 1)
    largest = measure(5000)
    open_control(largest)
    print_sheets(largest, 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SURVEYCALC_DATA"] = folder
        main()
