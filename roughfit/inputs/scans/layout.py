"""From a table to heights on a grid: a matrix, one run of heights, x and z, or x, y and z."""

import re

import numpy as np
from numpy.typing import NDArray

from roughfit.errors import InputError
from roughfit.inputs.scans.scales import PITCH_KEYS, column_unit, stated_height_unit, stated_length
from roughfit.inputs.scans.table import MOST_POINTS, X_TITLE, Y_TITLE, Z_TITLE, Table
from roughfit.models.basics import Real

# What instruments write where they measured nothing.
SENTINELS = (9999, 99999, 999999, 9999999, 32767, 32768)
HUGE = 1e20
MOST_JITTER = 0.3


def arrange(table: Table, pitch: tuple[float, ...], height_unit: float | None) -> tuple[Real, tuple[float, ...]]:
    """A matrix of heights, and its pitch along y and x, in metres. No scale is ever guessed."""
    values, names = table.values, table.names or [""] * table.values.shape[1]
    steps: dict[str, float | None] = {}
    if values.shape[1] in (2, 3) and len(values) > 3:
        column = _height_column(names)
        positions = [index for index in range(len(names)) if index != column]
        if re.match(Y_TITLE, names[positions[0]]):
            positions.reverse()
        heights, found = _on_grid(values[:, column], [values[:, index] for index in positions])
        for axis, index, step in zip("xy", positions, found, strict=False):
            steps[axis] = step * unit if (unit := column_unit(names[index])) else None
        stated = column_unit(names[column])
    elif len(names) == 1 and re.match(X_TITLE, names[0]):
        raise InputError("it has positions but no heights. Export the scan again.")
    else:
        heights = values.reshape(1, -1) if 1 in values.shape else _without_labels(values)
        stated = column_unit(names[0]) if len(names) == 1 else None
    if not (unit := height_unit or stated or stated_height_unit(table.header)):
        raise InputError("it does not state the unit of its heights. Give it, like --height-unit um.")
    pitches = [
        given or steps.get(axis) or _stated_pitch(table.header, axis, count) or 0.0
        for axis, count, given in zip("yx", heights.shape, (pitch[-1:] + pitch[:1]) or (0.0, 0.0), strict=True)
    ]
    if not all(each or count == 1 for each, count in zip(pitches, heights.shape, strict=True)):
        raise InputError("it does not state the distance between points, with a unit. Give it, like --pitch 0.1um.")
    return _without_sentinels(heights) * unit, tuple(pitches)


def _stated_pitch(header: list[str], axis: str, count: int) -> float | None:
    pitch = stated_length(header, PITCH_KEYS[axis]) or stated_length(header, PITCH_KEYS["both"])
    # Gwyddion states the whole size.
    sizes = {"x": stated_length(header, "width"), "y": stated_length(header, "height")}
    return pitch or ((sizes[axis] or 0) / count if all(sizes.values()) else None)


def _height_column(names: list[str]) -> int:
    titled = [n for n, name in enumerate(names) if re.match(Z_TITLE, name)]
    return titled[0] if titled else len(names) - 1


def _on_grid(heights: Real, positions: list[Real]) -> tuple[Real, list[float]]:
    """Points that the file leaves out become dropouts."""
    if not (np.abs(positions) < HUGE).all():
        raise InputError("a row has no position. Delete that row, or export the scan again.")
    indices, steps = zip(*map(_grid_axis, positions), strict=True)
    x, y = indices[0], indices[1] if len(indices) > 1 else np.zeros_like(indices[0])
    if (x.max() + 1.0) * (y.max() + 1.0) > min(2 * len(x), MOST_POINTS):
        raise InputError(f"its positions do not fill a grid of up to {MOST_POINTS:,} points. Resample or crop it.")
    grid = np.full((y.max() + 1, x.max() + 1), np.nan)
    if np.bincount(y * grid.shape[1] + x).max() > 1:
        raise InputError("a position occurs twice. Export one scan, with enough digits in its positions.")
    grid[y, x] = heights
    return grid, list(steps)


def _grid_axis(position: Real) -> tuple[NDArray[np.intp], float]:
    """Each point's index, and the pitch. Positions may be rounded, but not uneven."""
    levels, which = np.unique(position, return_inverse=True)
    if len(levels) == 1:
        return which, 0.0
    gaps = np.diff(levels)
    typical = np.quantile(gaps, 0.5, method="lower")
    index = np.append(0, np.cumsum(np.rint(np.minimum(gaps, MOST_POINTS * typical) / typical)))
    step = np.ptp(levels) / index[-1]
    if np.abs(levels - levels[0] - index * step).max() > MOST_JITTER * step:
        raise InputError("its positions are not evenly spaced. Resample the scan, or export more digits.")
    return index.astype(np.intp)[which], float(step)


def _without_labels(values: Real) -> Real:
    """Drop a first row and a first column that count or give positions."""
    row, column = (_counts_up(each[0, 1:]) and not _counts_up(each[1, 1:]) for each in (values, values.T))
    return values[int(row) :, int(column) :]


def _counts_up(values: Real) -> bool:
    gaps = np.diff(np.clip(values, -HUGE, HUGE))
    return len(gaps) > 2 and bool(np.all(np.abs(gaps - gaps.mean()) < 0.2 * abs(gaps.mean())))


def _without_sentinels(heights: Real) -> Real:
    """A sentinel counts only where it lies well clear of the other heights."""
    heights = np.where(np.abs(heights) < HUGE, heights, np.nan)
    suspect = np.isin(np.floor(np.abs(heights)), SENTINELS)
    others = heights[~suspect & np.isfinite(heights)]
    if len(others):
        margin = np.ptp(others) / 4
        heights[suspect & ((heights < others.min() - margin) | (heights > others.max() + margin))] = np.nan
    return heights
