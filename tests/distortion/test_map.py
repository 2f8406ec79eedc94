from itertools import combinations

import numpy as np

from surveycalc.distortion.area import rings_of, round_points
from surveycalc.distortion.chart import chart
from surveycalc.distortion.surface import Surface
from surveycalc.formats.write.distortion_map import map_figure
from surveycalc.geodesy.catalog import find_zone


def test_no_name_covers_a_name_a_station_or_the_scale_bar_on_a_narrow_map():
    places = np.random.default_rng(0).uniform([46.80, -100.7505], [46.802, -100.75], (30, 2)).tolist()
    area = round_points(places, 5)
    surface = Surface.over(area, 100)
    stations = [(f"Station {n}", *place) for n, place in enumerate(places)]
    drawn = chart(surface, surface.height_m, find_zone("381010").projection, rings_of(area), stations)
    axes = map_figure(drawn, "Title").axes[0]
    ticks = [label for label in axes.get_xticklabels() if label.get_visible()]
    boxes = [text.get_window_extent() for text in (*axes.texts, *ticks)]
    assert axes.texts[0].get_text().endswith(" ft")
    assert len(axes.texts) > 20
    assert not [pair for pair in combinations(boxes, 2) if pair[0].overlaps(pair[1])]
    spots = axes.transData.transform([place[::-1] for place in places])
    assert not any(box.count_contains(spots) for box in boxes)
