"""Furnishes the office in SURVEYCALC_DATA, and prints as JSON what a browser should open there."""

import json

from surveycalc.site.startup import open_office


def tour():
    from projects.accounts.models import User
    from projects.documents.catalog import sheets_for
    from projects.documents.edition import Edition
    from projects.examples.load import load_examples
    from tests.access.furnished import finish_manual, furnish, logged_in
    from tests.access.routes import ANYONE, ROUTES, address

    office, examples = furnish(), {project.method: project for project in reversed(load_examples())}
    finish_manual()
    client, keys = logged_in(User.objects.get(username="calculator")), office.keys
    found, sheets = {"open": [], "pages": ["/nothing/"], "results": []}, {}
    for case, route in ROUTES.items():
        url = address(case, keys)
        if url.partition("?")[0].endswith(".pdf"):  # no page, and slow to make
            continue
        if route.get and client.get(url)["Content-Type"].startswith("text/html"):
            found["open" if route.get == ANYONE else "pages"].append(url)
            # What a page shows only once it is sent: a result or a preview.
            for send in route.sends:
                values = send.preview or (not send.writes and send.values)
                if values and not any(isinstance(value, tuple) for value in values.values()):
                    data = type(send)(send.who, **values).data(client, url, keys)
                    pairs = [
                        [k, v]
                        for k, each in data.items()
                        for v in (each if isinstance(each, list) else [each])
                    ]
                    found["results"].append([url, pairs])
    for project in (*examples.values(), *office.projects.values()):
        for sheet in sheets_for(Edition.of(project).data):
            sheets.setdefault(sheet.template, f"{project.get_absolute_url()}documents/{sheet.slug}.html")
    found["pages"] += [p.get_absolute_url() for p in (*examples.values(), office.projects["recorded"])]
    found["pages"] += [
        f"{examples['ncdot'].get_absolute_url()}{page}/" for page in ("control", "revisions/1")
    ]
    found["pages"] += [f"{examples['custom'].get_absolute_url()}traverses/", *sheets.values()]
    return found


if __name__ == "__main__":
    open_office()
    print(json.dumps(tour()))
