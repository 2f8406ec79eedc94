"""What a file says of where each of its points came from."""

import re

from surveycalc.formats.table.points import Points
from surveycalc.ground.provenance import kept, quality_name

_HEADINGS = {
    "position_quality": "(position|horizontal)quality",
    "elevation_quality": "(elevation|vertical)quality",
    "established_by": "establishedby",
    "source": "source",
}


def provenance_key(heading: str) -> str:
    """The fact that a column of a table holds, if any."""
    letters = re.sub("[^a-z]", "", heading.lower())
    return next((key for key, pattern in _HEADINGS.items() if re.fullmatch(pattern, letters)), "")


def read_provenance(points: Points, file_name: str = "") -> list[dict[str, str]]:
    """Each point's provenance. Without a `file_name`, it has only the place in the file."""
    table = points.table
    columns = {key: cells.to_list() for heading, cells in points.carried if (key := provenance_key(heading))}
    columns |= {
        role: points.text[role].to_list() for role in ("datum", "vertical_datum") if role in points.text
    }
    found = []
    for index in range(len(points)):
        record = table.records[index] if table.is_from_ngs else {}
        facts = {**record, **{key: cells[index] for key, cells in columns.items()}}
        place = record.get("place") or table.place(index).lower()
        facts["read_from"] = ", ".join(filter(None, [file_name[:100], place]))
        if facts.get("source"):
            facts["read_from"] += f": {facts['source']}"
        for key in ("position_quality", "elevation_quality"):
            if facts.get(key):
                facts[key] = quality_name(facts[key])
        if facts.get("established_by"):  # a register writes the date after the agency
            facts["established_by"] = re.sub(r",? \d{4}(-\d\d){0,2}$", "", facts["established_by"])
        found.append(kept(facts))
    return found
