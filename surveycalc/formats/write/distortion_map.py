"""A distortion map as a picture: 10 ppm bands, the area, the projection's axis and the stations."""

import io
import math
import threading
import warnings
from functools import partial
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator

from surveycalc.distortion.area import meters_a_degree
from surveycalc.distortion.chart import BAND_PPM, NO_BAND, Chart
from surveycalc.distortion.surface import unpacked
from surveycalc.formats.write.labels import Box, LabelPlacer
from surveycalc.geodesy.angles import format_coordinate
from surveycalc.geodesy.units import MILE_M, Floats

_INK = "#1c2421"
_MOST_NAMES = 40
_DPI = 170
_SYMBOL_POINTS = 5
_NAME_PLACES = (
    ((0, 4), "center", "bottom"),
    ((0, -4), "center", "top"),
    ((4, 0), "left", "center"),
    ((-4, 0), "right", "center"),
    ((2, 4), "left", "bottom"),
    ((-2, 4), "right", "bottom"),
    ((2, -4), "left", "top"),
    ((-2, -4), "right", "top"),
)
"""The offset in points, and the alignment across and up."""
_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's fonts are shared between threads


def draw_map(chart: Chart, title: str, kind: str = "png", *, is_metric: bool = False) -> bytes:
    # A name in a script that the font lacks prints as boxes, and needs no warning.
    with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore", category=UserWarning):
        figure = map_figure(chart, title, is_metric=is_metric)
        picture = io.BytesIO()
        figure.savefig(picture, format=kind, dpi=_DPI)
        return picture.getvalue()


def map_figure(chart: Chart, title: str, *, is_metric: bool = False) -> Figure:
    south, north, west, east = chart["extent"]
    up, across = meters_a_degree((south + north) / 2)
    area_tall = (north - south) * up
    area_wide = (east - west) * across
    # A margin on every side, and room beside a thin corridor.
    tall = max(area_tall * 1.16, area_wide * 0.3)
    wide = max(area_wide * 1.1, area_tall * 0.6)
    figure = Figure(figsize=(7.2, min(6.2 * tall / wide, 6.2) + 1.7), dpi=_DPI, layout="constrained")
    axes = figure.subplots()
    _bands(figure, axes, chart)
    x = (west + east) / 2
    y = (south + north) / 2
    axes.set(
        xlim=(x - wide / across / 2, x + wide / across / 2),
        ylim=(y - tall / up / 2, y + tall / up / 2),
        aspect=up / across,
    )
    axes.set_autoscale_on(False)
    _outlines(axes, chart)
    _degree_ticks(axes)
    scale_bar = _scale_bar(axes, wide, across, is_metric)
    axes.set_title(fill(title, 80), fontsize=10, loc="left", parse_math=False)
    _stations(axes, chart["stations"])
    figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)

    # Names are placed by their measured boxes, so nothing may move once they are measured.
    for _ in range(2):  # with a fixed aspect, the layout settles on its second pass
        figure.draw_without_rendering()
    figure.set_layout_engine("none")
    _thin_ticks(axes)
    _station_names(axes, chart["stations"], [_box(artist) for artist in scale_bar])
    return figure


def _bands(figure: Figure, axes: Axes, chart: Chart) -> None:
    """Blue is short of the ground and red long. Up to ±60 ppm a band has one color on every map."""
    south, north, west, east = chart["extent"]
    bands = np.ma.masked_equal(unpacked(chart["bands"], "<i2", chart["shape"]), NO_BAND)
    low = int(bands.min())
    high = int(bands.max()) + 1
    if low > -7 and high < 7:
        low = min(low, -3)
        high = max(high, 3)
    edges = np.arange(low, high + 1)
    middles = np.arange(low, high) + 0.5
    shades = 0.5 + 0.45 * middles / max(6, -low, high)
    if low * high > 0:  # all far to one side: use that side's whole range
        shades = 0.5 + np.sign(low) * np.interp(np.abs(middles), sorted([abs(low), abs(high)]), [0.1, 0.45])
    image = axes.imshow(
        (bands + 0.5) * BAND_PPM,
        cmap=ListedColormap(colormaps["RdBu_r"](shades)),
        norm=BoundaryNorm(edges * BAND_PPM, len(shades)),
        extent=(west, east, south, north),
        interpolation="nearest",
    )
    ticks = edges[:: math.ceil(len(edges) / 14)] * BAND_PPM
    bar = figure.colorbar(image, location="bottom", ticks=ticks, aspect=45, drawedges=len(edges) < 40)
    bar.set_label(
        "Linear distortion (ppm). Above zero, a distance from the coordinates is longer than on the ground.",
        size=8,
    )
    bar.ax.tick_params(labelsize=8)


def _outlines(axes: Axes, chart: Chart) -> None:
    gap = [[np.nan, np.nan]]
    outline = np.array([point for polygon in chart["rings"] for ring in polygon for point in ring + gap])
    axes.plot(*outline.T, color=_INK, linewidth=0.9, label="Area")
    if chart["axis"]:
        x, y = np.transpose(chart["axis"])
        axes.plot(x, y, color=_INK, linewidth=1, linestyle="-.", label=_axis_label(axes, x, y))


def _axis_label(axes: Axes, x: Floats, y: Floats) -> str:
    """The legend says where the projection's axis is if it does not cross the map."""
    along = np.linspace(0, len(x) - 1, 20_000)
    longitudes = np.interp(along, np.arange(len(x)), x)
    latitudes = np.interp(along, np.arange(len(x)), y)
    west, east = axes.get_xlim()
    south, north = axes.get_ylim()
    if np.any((west < longitudes) & (longitudes < east) & (south < latitudes) & (latitudes < north)):
        return "Projection axis"
    if len(x) > 2:  # an oblique axis
        return "Projection axis, off the map"
    if x[0] == x[1]:
        return f"Projection axis, off the map at {format_coordinate(x[0], 'longitude', 0)}"
    return f"Projection axis, off the map at {format_coordinate(y[0], 'latitude', 0)}"


def _degrees(hemispheres: str, degrees: float, _: int) -> str:
    positive = hemispheres[0]
    negative = hemispheres[1]
    return f"{abs(degrees):.8g}° {negative if degrees < 0 else positive}"


def _degree_ticks(axes: Axes) -> None:
    for axis, hemispheres in ((axes.xaxis, "EW"), (axes.yaxis, "NS")):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(partial(_degrees, hemispheres))
    axes.tick_params(labelsize=8)


def _box(artist: Artist) -> Box:
    return Box(*artist.get_window_extent().padded(2).extents)


def _thin_ticks(axes: Axes) -> None:
    """Under a narrow map, or beside a low one, there is not room to name every tick."""
    for axis in (axes.xaxis, axes.yaxis):
        placer = LabelPlacer()
        for label in axis.get_ticklabels():
            label.set_visible(placer.place([_box(label)]) is not None)


def _scale_bar(axes: Axes, wide_m: float, across_m: float, is_metric: bool) -> list[Artist]:
    small, large = (("m", 1.0), ("km", 1000.0)) if is_metric else (("ft", 0.3048), ("mi", MILE_M))
    unit, unit_m = large if wide_m > 4 * large[1] else small
    length = float(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, wide_m / unit_m)[1])
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    x = left + 0.02 * (right - left)
    y = bottom + 0.03 * (top - bottom)
    end = x + length * unit_m / across_m
    (bar,) = axes.plot([x, end], [y, y], color=_INK, linewidth=1, marker="|")
    words = axes.annotate(
        f"{length:,g} {unit}", (end, y), xytext=(4, -2), textcoords="offset points", fontsize=8
    )
    return [bar, words]


def _stations(axes: Axes, stations: list[list[Any]]) -> None:
    if stations:
        _, y, x = zip(*stations, strict=True)
        size = _SYMBOL_POINTS if len(stations) <= _MOST_NAMES else 2
        axes.plot(x, y, "^", color=_INK, markerfacecolor="white", markersize=size, label="Station")


def _station_names(axes: Axes, stations: list[list[Any]], obstacles: list[Box]) -> None:
    """Each in the first place that is inside the frame and clear of symbols and names; else it is left out."""
    if not 0 < len(stations) <= _MOST_NAMES:
        return
    half = _SYMBOL_POINTS / 2 * _DPI / 72
    spots = axes.transData.transform([(longitude, latitude) for _, latitude, longitude in stations])
    placer = LabelPlacer([*obstacles, *(Box(x - half, y - half, x + half, y + half) for x, y in spots)])
    frame = axes.get_window_extent()
    for name, latitude, longitude in stations:
        label = axes.annotate(
            name,
            (longitude, latitude),
            xytext=(0, 0),
            textcoords="offset points",
            fontsize=7,
            path_effects=[withStroke(linewidth=2, foreground="white")],
            parse_math=False,
            in_layout=False,
        )
        for offset, across, up in _NAME_PLACES:
            label.set(position=offset, horizontalalignment=across, verticalalignment=up)
            box = _box(label)
            is_inside = frame.contains(box.min_x, box.min_y) and frame.contains(box.max_x, box.max_y)
            if is_inside and placer.place([box]):
                break
        else:
            label.remove()
