"""25 people for a minute on an office of 5,000 projects, while a large PDF renders without a pause.

Each person asks for a page, or saves, and then reads for a second on average. Everything is on loopback.
"""

import random
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from tests.office import Office, Server, Visitor
from tests.postgres import cluster

PEOPLE, PROJECTS, SECONDS = 25, 5000, 60
FILL = f"""
from django.db import transaction
from projects import services
from projects.examples.load import load_examples
from projects.models import Event, Project, Station
from projects.review.models import Revision
from surveycalc.ground import inputs
model = next(project for project in load_examples() if project.number == "R-2120")
values = dict(name="Large", method="ncdot", zone="3200", unit="m", datum="NAD 83", vertical_datum="NAVD 88")
large = services.create_project(actor=model.created_by, values=values)
places = [(str(263000 + n % 41 * 40), str(449000 + n * 20)) for n in range(500)]
control = [inputs.Station(f"S{{n}}", "3200", "m", *place, elevation="300") for n, place in enumerate(places)]
with transaction.atomic():
    services.add_stations(actor=model.created_by, project_id=large.pk, stations=control)
    rows = [list(table.objects.filter(project=model).values()) for table in (Station, Event, Revision)]
    fields = Project.objects.filter(pk=model.pk).values().get() | dict(id=None, example="")
    for number in range(Project.objects.count(), {PROJECTS}):
        copy = Project.objects.create(**fields | dict(name=f"Project {{number}}", number=f"N-{{number}}"))
        for table, own in zip((Station, Event, Revision), rows):
            table.objects.bulk_create(table(**row | dict(id=None, project_id=copy.pk)) for row in own)
"""
PAGES = ("/", "/?q=N-{n}", "/queue/", "/convert/", "/register/")
PAGES += tuple(
    f"/projects/{{n}}/{page}"
    for page in ("", "", "control/", "review/", "revisions/1/", "documents/", "log/")
)


def work(person, number, end):
    chance, times = random.Random(number), []
    while (time.sleep(chance.uniform(0, 2)), time.monotonic() < end)[1]:
        project, page = chance.randrange(10, PROJECTS), chance.choice([*PAGES, "save"])
        start = time.perf_counter()
        if page == "save":
            values = {
                "line-start": "R-2120-1",
                "line-end": f"R-2120-{chance.randrange(5, 20)}",
                "add_line": "",
            }
            is_right = person.post(f"/projects/{project}/", **values).status_code == 302
        else:
            is_right = person.get(page.format(n=project)).status_code == 200
        times.append((page, time.perf_counter() - start, is_right))
    return times


def keep_printing(person, end):
    count = 0
    while time.monotonic() < end:
        assert person.get("/projects/6/documents/report.pdf").content.startswith(b"%PDF")
        count += 1
    return count


def measure(title, office, count):
    servers = [Server(office, f"server{number}") for number in range(count)]
    try:
        people = [Visitor(servers[number % count], f"person{number}") for number in range(PEOPLE + 1)]
        end = time.monotonic() + SECONDS
        with ThreadPoolExecutor(PEOPLE + 1) as pool:
            printed = pool.submit(keep_printing, people.pop(), end)
            times = [row for rows in pool.map(work, people, range(PEOPLE), [end] * PEOPLE) for row in rows]
    finally:
        for server in servers:
            server.kill()
    by_page = defaultdict(list)
    for page, seconds, _ in times:
        by_page[page].append(seconds)
    median, high = np.percentile([seconds for page, seconds, _ in times if page != "save"], [50, 95])
    errors = sum(not is_right for _, _, is_right in times)
    print(
        f"{title}: {len(times)} requests, {errors} errors, {printed.result()} PDFs; "
        f"pages: median {median:.3f} s, 95% {high:.3f} s"
    )
    print(
        *(
            f"  {np.percentile(each, 50):.3f} {np.percentile(each, 95):.3f} {page}"
            for page, each in sorted(by_page.items())
        ),
        sep="\n",
    )


def main(folder):
    office = Office(folder / "sqlite")
    office.python(FILL)
    office.add_people(*(f"person{number}" for number in range(PEOPLE + 1)))
    start = time.perf_counter()
    print(office.run("backup", folder / "backup.zip").out, f"{time.perf_counter() - start:.0f} s")
    measure("One server on SQLite", office, 1)
    with cluster() as postgres:
        shared, start = Office(folder / "postgresql", postgres.new_database()), time.perf_counter()
        print(shared.run("restore", folder / "backup.zip").out, f"{time.perf_counter() - start:.0f} s")
        shared.sql("ANALYZE")
        measure("Two servers on PostgreSQL", shared, 2)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
