"""Approximate coordinates: by traverse, intersection, resection, or a free traverse fitted onto known stations."""

import cmath
import math
from collections import defaultdict, deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np

from surveycalc.errors import InputError, listed
from surveycalc.traverse.network import Observation


class _Sights:
    """The observations by station. An angle is a set of two directions."""

    def __init__(self, observations: Sequence[Observation]) -> None:
        self.distances: dict[str, dict[str, float]] = defaultdict(dict)
        self.sets: dict[str, list[dict[str, float]]] = defaultdict(list)
        self.linked: dict[str, dict[str, None]] = defaultdict(dict)
        groups: dict[str, dict[str, float]] = {}
        for o in observations:
            for other in filter(None, (o.to, o.back)):
                self.linked[o.at][other] = None
                self.linked[other][o.at] = None
            if o.kind == "distance":
                self.distances[o.at][o.to] = o.value
                self.distances[o.to][o.at] = o.value
            elif o.kind == "angle":
                self.sets[o.at].append({o.back: 0, o.to: o.value})
            elif o.kind == "direction":
                if o.group not in groups:
                    self.sets[o.at].append(groups.setdefault(o.group, {}))
                groups[o.group][o.to] = o.value


class _Frame:
    """Points and azimuths in one plane, spread as far as the observations reach."""

    def __init__(self, sights: _Sights, points: Mapping[str, complex]) -> None:
        self.sights = sights
        self.points = dict(points)
        self.waiting = deque(points)
        self.azimuths: dict[str, dict[str, float]] = defaultdict(dict)

    def aim(self, at: str, to: str, azimuth: float) -> None:
        if to not in self.azimuths[at]:
            self.azimuths[at][to] = azimuth
            self.azimuths[to][at] = azimuth + math.pi
            self.waiting += (at, to)

    def place(self, name: str, point: complex) -> None:
        self.points[name] = point
        self.waiting.append(name)

    def spread(self) -> None:
        while self.waiting:
            at = self.waiting.popleft()
            known = self.azimuths[at]
            for directions in self.sights.sets.get(at, ()):
                start = next((to for to in directions if to in known), None)
                if start is not None:
                    for to, direction in directions.items():
                        self.aim(at, to, known[start] + direction - directions[start])
            if at in self.points:
                for to, distance in self.sights.distances.get(at, {}).items():
                    if to in known and to not in self.points:
                        self.place(to, self.points[at] + cmath.rect(distance, known[to]))

    def orient(self) -> None:
        """Take azimuths from coordinates. Carried azimuths come first, as they do not magnify errors."""
        for at, point in list(self.points.items()):
            for to in self.sights.linked.get(at, ()):
                if to in self.points and to not in self.azimuths[at]:
                    self.aim(at, to, cmath.phase(self.points[to] - point))

    def fixes(self, name: str) -> Iterator[complex]:
        """Positions for a station: by intersecting azimuths, by resection, then by intersecting distances."""
        points = self.points
        rays = [
            (points[at], cmath.rect(1, azimuth + math.pi))
            for at, azimuth in self.azimuths[name].items()
            if at in points
        ]
        for (one, way), (other, across) in combinations(rays[:8], 2):
            sine = (way.conjugate() * across).imag
            if abs(sine) > 0.01:
                yield one + way * ((other - one).conjugate() * across).imag / sine
        rings = [
            (points[at], radius) for at, radius in self.sights.distances.get(name, {}).items() if at in points
        ]
        directions = self._joined_directions(name)
        if len(directions) > 2:  # resection: each (target − point)·exp(−i(direction + orientation)) is real
            center = directions[0][0]
            rows = [((target - center) * cmath.rect(1, -d), cmath.rect(1, -d)) for target, d in directions]
            c, s, x, y = np.linalg.svd([[a.imag, a.real, -b.imag, -b.real] for a, b in rows])[2][-1]
            if abs(complex(c, s)) > 1e-9:
                yield center + complex(x, y) / complex(c, s)
        for (one, near), (other, far) in combinations(rings[:8], 2):
            sides = _circle_crossings(one, near, other, far)
            if sides:
                misses = sorted(
                    (self._miss(side, rings, rays, directions), index) for index, side in enumerate(sides)
                )
                if misses[1][0] > 10 * misses[0][0] + 0.5:  # two distances alone leave the side in doubt
                    yield sides[misses[0][1]]

    def _joined_directions(self, name: str) -> list[tuple[complex, float]]:
        """The directions from a station to known points, with sets joined where they share a target."""
        sets = self.sights.sets.get(name, [])
        joined = max(sets, key=len).copy() if sets else {}
        for directions in sets * min(len(sets), 5):
            shared = next((to for to in directions if to in joined), None)
            if shared is not None:
                joined = {
                    to: joined[shared] + d - directions[shared] for to, d in directions.items()
                } | joined
        return [(self.points[to], direction) for to, direction in joined.items() if to in self.points]

    @staticmethod
    def _miss(
        point: complex,
        rings: list[tuple[complex, float]],
        rays: list[tuple[complex, complex]],
        directions: list[tuple[complex, float]],
    ) -> float:
        turned = [(target - point) * cmath.rect(1, -direction) for target, direction in directions]
        return (
            sum(abs(abs(point - center) - radius) for center, radius in rings)
            + sum(abs(point - start - way * abs(point - start)) for start, way in rays)
            + sum(abs(arm) * abs(cmath.phase(arm * turned[0].conjugate())) for arm in turned)
        )


def _circle_crossings(one: complex, radius: float, other: complex, other_radius: float) -> list[complex]:
    """The two points where the circles about two centers cross; none if they do not."""
    base = abs(other - one)
    if not base:
        return []
    along = (radius**2 - other_radius**2 + base**2) / (2 * base)
    across_squared = radius**2 - along**2
    if across_squared <= 0:
        return []
    return [one + (other - one) / base * complex(along, sign * math.sqrt(across_squared)) for sign in (1, -1)]


def _fit_free_traverse(frame: _Frame, lacking: Sequence[str]) -> bool:
    """Run on an assumed azimuth until two known stations are met, then turn and shift onto them."""
    tried: set[str] = set()
    for name in lacking:
        if name in tried or not frame.sights.distances.get(name):
            continue
        free = _Frame(frame.sights, {name: 0j})
        free.aim(name, next(iter(frame.sights.distances[name])), 0)
        free.spread()
        tried |= free.points.keys()
        common = [
            (point, frame.points[other]) for other, point in free.points.items() if other in frame.points
        ]
        if len(common) > 1:
            ours, theirs = np.array(common).T
            turn = complex(np.sum((ours - ours.mean()).conjugate() * (theirs - theirs.mean())))
            if turn:
                for other in free.points.keys() - frame.points.keys():
                    frame.place(
                        other, complex(theirs.mean() + (free.points[other] - ours.mean()) * turn / abs(turn))
                    )
                return True
    return False


def approximate(observations: Sequence[Observation], given: Mapping[str, complex]) -> dict[str, complex]:
    frame = _Frame(_Sights(observations), given)
    for o in observations:
        if o.kind == "azimuth":
            frame.aim(o.at, o.to, o.value)
    while lacking := [name for name in frame.sights.linked if name not in frame.points]:
        count = len(frame.points)
        frame.orient()
        frame.spread()
        if len(frame.points) > count:
            continue
        for name in lacking:
            if name in frame.points:
                continue
            point = next(frame.fixes(name), None)
            if point is not None:
                frame.place(name, point)
                frame.spread()
        if len(frame.points) == count and not _fit_free_traverse(frame, lacking):
            raise InputError(
                f"{listed(lacking, 10)} cannot be located from the control. Check the names, add observations or control, "
                "or give approximate coordinates."
            )
    return frame.points
