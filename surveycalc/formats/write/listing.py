"""Computed points, ready to be written in any format."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

import polars as pl

from surveycalc.errors import InputError
from surveycalc.formats.table.columns import LENGTHS
from surveycalc.geodesy.placement import Placed
from surveycalc.geodesy.units import Floats, Unit
from surveycalc.ground.frame import Frame

PLACES = {
    **dict.fromkeys((*LENGTHS, "distortion_ppm", "station", "offset", "grid_northing", "grid_easting"), 4),
    **dict.fromkeys(("distance_m", "elevation_m"), 4),
    **dict.fromkeys(
        ("latitude", "longitude", "convergence", "scale_factor", "elevation_factor", "combined_factor"), 10
    ),
}
_BLOCK = 20_000


@dataclass(frozen=True)
class Listing:
    columns: list[tuple[str, Floats | pl.Series]]
    """Headings with numbers (NaN for an empty cell) or text, the name first. Numbers are headed by keys of PLACES."""
    warnings: list[str] = field(default_factory=list)
    frame: Frame | None = None
    placed: Placed | None = None

    def __len__(self) -> int:
        return len(self.columns[0][1])

    def labeled_headings(self) -> list[str]:
        """Headings that say grid or ground and the unit, so that the file cannot be read back as the other."""

        def labeled(heading: str) -> str:
            if not self.frame or heading not in LENGTHS:
                return heading
            if heading in ("northing", "easting"):
                return f"{self.frame.kind}_{heading}_{self.frame.unit}"
            return f"{heading}_{self.frame.unit}"

        return [
            heading if isinstance(values, pl.Series) else labeled(heading) for heading, values in self.columns
        ]

    def printed(self, text: Callable[[pl.Series], pl.Series] = lambda cells: cells) -> pl.LazyFrame:
        """The columns with numbers as exact decimals, so that each prints with all its places."""
        series = {}
        casts = []
        for index, (heading, values) in enumerate(self.columns):
            if isinstance(values, pl.Series):
                series[str(index)] = text(values)
            else:
                series[str(index)] = pl.Series(values)
                # The cast is not strict, so that NaN becomes an empty cell.
                casts.append(pl.nth(index).cast(pl.Decimal(38, PLACES[heading]), strict=False))
        return pl.LazyFrame(series).with_columns(casts)

    def rows(self) -> Iterator[Sequence[str]]:
        table = self.printed().cast(pl.String).fill_null("")
        for start in range(0, len(self), _BLOCK):
            yield from table.slice(start, _BLOCK).collect().iter_rows()

    def pnezd(self) -> Iterator[list[str]]:
        headings = [heading for heading, _ in self.columns]
        wanted = [
            headings.index(h) if h in headings else None
            for h in ("name", "northing", "easting", "elevation", "description")
        ]
        return (["" if index is None else row[index] for index in wanted] for row in self.rows())

    def plane_frame(self, format_name: str) -> Frame:
        if not self.frame or self.frame.kind == "geographic":
            raise InputError(
                f"{format_name} holds northings and eastings. For latitude and longitude choose another format."
            )
        return self.frame

    def map_positions(self) -> Iterator[tuple[float, float]]:
        """Longitude and latitude."""
        assert self.placed is not None
        return zip(
            self.placed.longitude.round(10).tolist(), self.placed.latitude.round(10).tolist(), strict=True
        )

    @property
    def map_description(self) -> str:
        assert self.frame is not None
        much = "a meter or two" if self.frame.unit in (Unit.METER, None) else "3 to 7 feet"
        return (
            f"Positions are {self.frame.datum} latitude and longitude, not shifted to WGS 84, from which NAD 83 "
            f"differs by {much}. The columns are {self.frame.description[0].lower()}{self.frame.description[1:]}"
        )
