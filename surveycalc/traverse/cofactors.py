"""Sparse normal equations, and the entries of their inverse that the statistics need. The full inverse is never formed."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import splu

from surveycalc.geodesy.units import Floats

Indexes = NDArray[np.intp]


def factorize(normal: Any) -> Any:
    """LDLᵀ in a fill-reducing order. With no pivoting, SuperLU's U is DLᵀ."""
    return splu(
        sparse.csc_array(normal),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )


def undetermined(design: Any) -> Indexes:
    """The unknowns that the geometry leaves free, by inverse iteration toward the null space."""
    rows = np.sqrt(design.multiply(design).sum(axis=1))
    scaled = sparse.diags_array(1 / np.maximum(rows, 1e-300)) @ design
    scaled = scaled @ sparse.diags_array(1 / np.maximum(np.sqrt(scaled.multiply(scaled).sum(axis=0)), 1e-6))
    size = design.shape[1]
    small = 1e-13
    factor = factorize(scaled.T @ scaled + small * sparse.eye_array(size))
    probe = np.random.default_rng(0).normal(size=(size, 3))
    for _ in range(4):
        probe = small * factor.solve(probe)
    free = np.abs(probe).max(axis=1)
    return np.flatnonzero(free > 1e-4 * free.max()) if free.max() > 1e-3 else np.array([], np.intp)


def selected_inverse(factor: Any, rows: Indexes, columns: Indexes) -> Floats:
    """The inverse at (rows, columns), which must cover the normal matrix's pattern (Takahashi's recurrence)."""
    size = factor.shape[0]
    order = factor.perm_c.astype(np.intp)
    low = np.minimum(order[rows], order[columns])
    high = np.maximum(order[rows], order[columns])
    keys = low * size + high
    wanted = np.unique(keys)
    starts = np.searchsorted(wanted, np.arange(size + 1) * size).tolist()
    below = (wanted % size).tolist()
    # Each column's rows after fill: its own, and those of its children in the elimination tree.
    inherited: list[set[int]] = [set() for _ in range(size)]
    patterns = []
    children = [0] * size
    for column in range(size):
        pattern = sorted(inherited[column].union(below[starts[column] : starts[column + 1]], [column]))
        inherited[column] = set()
        patterns.append(pattern)
        if len(pattern) > 1:
            inherited[pattern[1]].update(pattern[1:])
            children[pattern[1]] += 1
    counts = np.array([len(pattern) for pattern in patterns])
    all_rows = np.concatenate(patterns)
    offsets = np.concatenate([[0], np.cumsum(counts)]).tolist()
    all_keys = np.repeat(np.arange(size), counts) * size + all_rows
    lower = factor.L.tocoo()
    pivots = factor.U.diagonal()
    real = lower.data != 0
    multipliers = np.zeros(len(all_keys))
    values = np.zeros(len(all_keys))
    multipliers[np.searchsorted(all_keys, lower.col[real].astype(np.intp) * size + lower.row[real])] = (
        lower.data[real]
    )
    fronts: dict[int, Floats] = {}
    for column in reversed(range(size)):
        start = offsets[column]
        end = offsets[column + 1]
        front = np.empty((end - start, end - start))
        front[0, 0] = 1 / pivots[column]
        if end - start > 1:
            parent = patterns[column][1]
            ratios = multipliers[start + 1 : end]
            at = all_rows[offsets[parent] : offsets[parent + 1]].searchsorted(all_rows[start + 1 : end])
            inner = fronts[parent].take(at, 0).take(at, 1)
            edge = -inner.dot(ratios)
            front[1:, 1:] = inner
            front[0, 1:] = edge
            front[1:, 0] = edge
            front[0, 0] -= ratios.dot(edge)
            children[parent] -= 1
            if not children[parent]:
                del fronts[parent]
        values[start:end] = front[0]
        if children[column]:
            fronts[column] = front
    return np.asarray(values[np.searchsorted(all_keys, keys)])
