"""Pieces of a scan, made periodic."""

import numpy as np
from scipy import fft
from scipy.signal import resample

from roughfit.inputs.scan import Scan
from roughfit.models.basics import Real


def cut_patches(scan: Scan, period: float, cells: int, dimensions: int, most: int, seed: int) -> list[Real]:
    """Up to `most` squares that do not overlap, or runs along x in 2D, each resampled to `cells` a side."""
    pitch = scan.pitch[1 - dimensions :]
    size = [1] * (scan.heights.ndim - len(pitch)) + [round(period / each) for each in pitch]
    places = [count // each for count, each in zip(scan.heights.shape, size, strict=True)]
    patches = []
    for index in np.random.default_rng(seed).permutation(np.prod(places))[:most]:
        window = [
            slice(n * each, (n + 1) * each) for n, each in zip(np.unravel_index(index, places), size, strict=True)
        ]
        patch = close_edges(scan.heights[tuple(window)].squeeze())
        for axis in range(patch.ndim):
            patch = resample(patch, cells, axis=axis)
        patches.append(patch)
    return patches


def close_edges(heights: Real) -> Real:
    """Subtract the smoothest surface that makes opposite edges meet, after Moisan (2011).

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
