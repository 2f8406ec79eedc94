"""Running a formula over a long array in blocks that fit the processor's cache, on every core."""

import os
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from surveycalc.geodesy.units import Floats

Formula = TypeVar("Formula", bound=Callable[[Any, Floats, Floats], tuple[Floats, Floats]])
BLOCK = 16_384


def in_blocks(formula: Formula) -> Formula:
    @wraps(formula)
    def run(owner: object, one: Floats, other: Floats) -> tuple[Floats, Floats]:
        if np.size(one) <= BLOCK:
            return formula(owner, one, other)
        from concurrent.futures import ThreadPoolExecutor

        first = np.empty(len(one))
        second = np.empty(len(one))
        errors = np.geterr()

        def block(start: int) -> None:
            part = slice(start, start + BLOCK)
            with np.errstate(**errors):  # a new thread does not inherit it
                first[part], second[part] = formula(owner, one[part], other[part])

        with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
            list(pool.map(block, range(0, len(one), BLOCK)))
        return first, second

    return cast(Formula, run)
