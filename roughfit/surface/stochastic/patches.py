"""Pieces of a scan, made periodic."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft
from scipy.signal import resample

from roughfit.inputs.scans.reader import Scan
from roughfit.models.basics import Real


def cut_patches(scan: Scan, period: float, dimensions: int, most: int) -> list[Real]:
    """Up to `most` squares of half a period, or runs along x in 2D, mirrored so that they repeat.

    Mirroring keeps every height and slope, where forcing the edges to meet would flatten the patch. The
    patches are spread evenly over the ranking by slope, so that a few stand for all.
    """
    pitch = scan.pitch[1 - dimensions :]
    steps = [0] * (scan.heights.ndim - len(pitch)) + [round(period / each / 2) for each in pitch]
    windows = sliding_window_view(scan.heights, tuple(step + 1 for step in steps))
    windows = windows[tuple(slice(None, None, max(step, 1)) for step in steps)]
    windows = windows.reshape(-1, *(step + 1 for step in steps if step))
    axes = tuple(range(1, dimensions))
    slopes = sum(np.mean(np.diff(windows, axis=axis) ** 2, axis=axes) / pitch[axis - 1] ** 2 for axis in axes)
    count = min(most, len(windows))
    chosen = np.argsort(slopes)[((np.arange(count) + 0.5) * len(windows) / count).astype(int)]
    return [np.pad(patch, [(0, side - 2) for side in patch.shape], mode="reflect") for patch in windows[chosen]]


def resampled(heights: Real, cells: int) -> Real:
    """One period on `cells` points a side, without the waves that are too short for them."""
    for axis in range(heights.ndim):
        heights = resample(heights, cells, axis=axis)
    return heights


def close_edges(heights: Real) -> Real:
    """Subtract the smoothest surface that makes opposite edges meet.

    The jump is taken between the edges carried half a step on, so a surface that already repeats keeps its shape.
    """
    source, stiffness = np.zeros_like(heights), np.zeros_like(heights)
    for axis, count in enumerate(heights.shape):
        along, into = np.moveaxis(heights, axis, 0), np.moveaxis(source, axis, 0)
        jump = (3 * along[-1] - along[-2] - 3 * along[0] + along[1]) / 2
        into[0] += jump
        into[-1] -= jump
        np.moveaxis(stiffness, axis, -1)[...] += 2 * np.cos(2 * np.pi * np.arange(count) / count) - 2
    stiffness.flat[0] = np.inf
    return heights - fft.ifftn(fft.fftn(source) / stiffness).real
