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
_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's fonts are shared between threads


def draw_map(chart: Chart, title: str, kind: str = "png") -> bytes:
    # A name in a script that the font lacks prints as boxes, and needs no warning.
    with _ONE_AT_A_TIME, warnings.catch_warnings(action="ignore", category=UserWarning):
        south, north, west, east = chart["extent"]
        up, across = meters_a_degree((south + north) / 2)
        area_tall = (north - south) * up
        area_wide = (east - west) * across
        # A margin on every side, and room beside a thin corridor.
        tall = max(area_tall * 1.16, area_wide * 0.3)
        wide = max(area_wide * 1.1, area_tall * 0.6)
        figure = Figure(figsize=(7.2, min(6.2 * tall / wide, 6.2) + 1.7), layout="constrained")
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
        _frame(axes, wide, across)
        axes.set_title(fill(title, 80), fontsize=10, loc="left", parse_math=False)
        _stations(figure, axes, chart["stations"])
        picture = io.BytesIO()
        figure.savefig(picture, format=kind, dpi=170)
        return picture.getvalue()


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


def _frame(axes: Axes, wide_m: float, across_m: float) -> None:
    """Degrees along the edges, and a scale bar."""
    for axis, hemispheres in ((axes.xaxis, "EW"), (axes.yaxis, "NS")):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(partial(_degrees, hemispheres))
    axes.tick_params(labelsize=8)
    miles = float(MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(0, wide_m / MILE_M)[1])
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    x = left + 0.02 * (right - left)
    y = bottom + 0.03 * (top - bottom)
    end = x + miles * MILE_M / across_m
    axes.plot([x, end], [y, y], color=_INK, linewidth=1, marker="|")
    axes.annotate(f"{miles:g} mi", (end, y), xytext=(4, -2), textcoords="offset points", fontsize=8)


def _stations(figure: Figure, axes: Axes, stations: list[list[Any]]) -> None:
    if stations:
        _, y, x = zip(*stations, strict=True)
        size = 5 if len(stations) <= _MOST_NAMES else 2
        axes.plot(x, y, "^", color=_INK, markerfacecolor="white", markersize=size, label="Station")
    figure.legend(loc="outside lower center", ncols=3, fontsize=8, frameon=False)
    figure.draw_without_rendering()
    placer = LabelPlacer()
    for name, latitude, longitude in stations if len(stations) <= _MOST_NAMES else ():
        halo = [withStroke(linewidth=2, foreground="white")]
        label = axes.annotate(
            name,
            (longitude, latitude),
            xytext=(0, 6),
            textcoords="offset points",
            ha="center",
            fontsize=7,
            path_effects=halo,
            parse_math=False,
            in_layout=False,
        )
        if not placer.place([Box(*label.get_window_extent().extents)]):
            label.remove()
