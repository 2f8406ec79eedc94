"""What the plan shows, in ground coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass

from projects.documents.edition import Edition
from projects.documents.plan_sheet.shapes import Mark
from projects.documents.tables.table import Record
from surveycalc.alignment.model import Alignment
from surveycalc.geodesy.numbers import rounded


@dataclass(frozen=True)
class Tie:
    start: complex
    end: complex
    name: str
    course: str
    """Its bearing and distance, as the working states them."""


class Ground:
    def __init__(self, edition: Edition, alignments: Sequence[Alignment]) -> None:
        results = edition.data["results"]
        self._system = edition.system
        self.unit = self._system.ground_unit
        self.alignments = alignments
        self.stored_alignments = results.get("alignments", ())
        self.origin = self._system.origin.name
        self.marks = [_mark(row, results["places"]) for row in results["stations"]]
        self.limits = [self._from_grid(*corner) for corner in results.get("limits_m", ())]
        self.tie = None
        if tie := results.get("tie"):
            origin = self._system.origin_m
            steps = (step for step in results["conversion"] if step["title"].startswith("Tie, "))
            self.tie = Tie(
                start=self._from_grid(origin.real, origin.imag),
                end=self._from_grid(tie["northing_m"], tie["easting_m"]),
                name=tie["name"],
                course=next((step["result"] for step in steps), ""),
            )
        self.outlines = [[self._from_grid(*p) for p in each["outline_m"]] for each in self.stored_alignments]
        self.points = [
            *(mark.ground for mark in self.marks),
            *self.limits,
            *((self.tie.start, self.tie.end) if self.tie else ()),
            *(point for outline in self.outlines for point in outline),
        ]

    def _from_grid(self, northing_m: float, easting_m: float) -> complex:
        return complex(*map(self.unit.from_meters, self._system.to_ground(northing_m, easting_m)))


def _mark(row: Record, places: int) -> Mark:
    ground = complex(*(rounded(row[axis], places) for axis in ("ground_northing", "ground_easting")))
    if "printed_elevation" not in row:
        return Mark(row["name"], ground, row.get("ground_elevation"))
    printed = row["printed_elevation"]
    return Mark(row["name"], ground, float(printed[0]) if printed else None)
