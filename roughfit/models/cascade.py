"""Networks in a row. Each has its near ports first, then its far ones in the same order."""

from collections.abc import Iterable
from functools import reduce

import numpy as np

from roughfit.models.basics import Complex

THROUGH = np.array([[0, 1], [1, 0]])
# Swaps ports 2 and 3: between this order and legs that run from 1 to 2 and from 3 to 4.
BY_LEG = np.array([0, 2, 1, 3])


def cascade(parts: Iterable[Complex]) -> Complex:
    """Redheffer's star product, which stays finite however little gets through."""
    return reduce(_joined, parts)


def pair_of(differential: Complex, common: Complex = THROUGH) -> Complex:
    """The four-port of a symmetric pair, from each mode's two-port."""
    own, other = (common + differential) / 2, (common - differential) / 2
    return reordered(np.block([[own, other], [other, own]]))


def differential_mode(s: Complex) -> Complex:
    """Sdd of a four-port, with the common mode matched. A two-port stays as it is."""
    waves = np.array([[1, -1, 0, 0], [0, 0, 1, -1]]) / np.sqrt(2)
    return s if s.shape[-1] == 2 else waves @ s @ waves.T


def reordered(s: Complex) -> Complex:
    """To or from the order by legs."""
    return s if s.shape[-1] == 2 else s[:, BY_LEG[:, None], BY_LEG]


def _joined(first: Complex, second: Complex) -> Complex:
    (a11, a12, a21, a22), (b11, b12, b21, b22) = _quarters(first), _quarters(second)
    one = np.eye(a11.shape[-1])
    # Two series capacitors at DC trap a wave that nothing feeds, so the inverse has to allow for that.
    onward, back = np.linalg.pinv(one - a22 @ b11) @ a21, np.linalg.pinv(one - b11 @ a22) @ b12
    return np.block([[a11 + a12 @ b11 @ onward, a12 @ back], [b21 @ onward, b22 + b21 @ a22 @ back]])


def _quarters(s: Complex) -> list[Complex]:
    return [part for rows in np.split(s, 2, axis=1) for part in np.split(rows, 2, axis=2)]
