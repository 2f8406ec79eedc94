import argparse
import sys

from surveycalc.cli.files import warn
from surveycalc.site.startup import database_in_use, start_django


def configure(parser: argparse.ArgumentParser) -> None:
    """It takes no arguments."""


def run(arguments: argparse.Namespace) -> int:
    start_django()
    from projects.storage.database import applied_migrations, prepare
    from projects.storage.verify import file_faults, revision_faults

    with database_in_use():
        if not applied_migrations():
            warn(
                ["There is no office here, so nothing was verified. Check SURVEYCALC_DATA and DATABASE_URL."]
            )
            return 0
        prepare()

    count = 0
    failed = 0
    with database_in_use():
        for revision, faults in revision_faults():
            name = " ".join(f"{revision.project.number} {revision.project.name}".split())
            verdict = f"FAILED ({', '.join(faults)})" if faults else "ok"
            print(
                f"{revision.sha256}  {verdict}  project {revision.project_id}, revision {revision.number}, {name}"
            )
            count += 1
            if faults:
                failed += 1
        files = list(file_faults())
    print(
        f"Revisions: {count:,}, of which {failed:,} fail.",
        *(f"FAILED: {name}" for name in files),
        sep="\n",
        file=sys.stderr,
    )
    return 1 if failed or files else 0
