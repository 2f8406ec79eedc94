import pytest

from surveycalc.formats.write.labels import Box, LabelPlacer

SYMBOL = Box(0, 0, 10, 10)


def test_a_label_takes_the_first_place_that_is_clear():
    covering, right, left = Box(5, 5, 25, 15), Box(11, 0, 31, 10), Box(-21, 0, -1, 10)
    assert LabelPlacer([SYMBOL]).place([covering, right, left]) == right


def test_a_later_label_gives_way_or_is_left_out():
    placer, places = LabelPlacer(), [Box(0, 0, 20, 10), Box(0, 11, 20, 21)]
    assert [placer.place(places) for _ in range(3)] == [*places, None]


@pytest.mark.parametrize(("across", "down"), [(1, 0), (-1, 0), (0, 1), (0, -1)])
@pytest.mark.parametrize(("distance", "is_placed"), [(10, False), (10.1, True)])
def test_a_label_may_not_touch_on_any_side(across, down, distance, is_placed):
    x, y = across * distance, down * distance
    assert bool(LabelPlacer([SYMBOL]).place([Box(x, y, x + 10, y + 10)])) == is_placed
