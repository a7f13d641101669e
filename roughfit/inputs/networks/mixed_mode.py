"""Mixed-mode data back to single-ended ports."""

import re
from collections.abc import Sequence

import numpy as np

from roughfit.errors import InputError
from roughfit.models.basics import Complex, Real


def mode_matrix(order: Sequence[str], ports: int) -> Real:
    """Each mode's wave in terms of the ports', from names such as "d1,3" (port 1 less port 3) and "c1,3"."""
    matrix = np.zeros((len(order), ports))
    for row, name in zip(matrix, order, strict=True):
        match = re.fullmatch(r"s([1-9])|([dc])([1-9]),([1-9])", name.lower())
        numbers = [int(digit) - 1 for digit in re.findall("[1-9]", name)]
        if match and max(numbers) < ports:
            row[numbers] = 1 if match[1] else np.array([1, -1 if match[2] == "d" else 1]) / np.sqrt(2)
    if matrix.shape != (ports, ports) or not np.allclose(matrix @ matrix.T, np.eye(ports)):
        raise InputError(f"the mixed-mode order '{' '.join(order)[:60]}' does not cover each port once. Correct it.")
    return matrix


def from_mixed_mode(s: Complex, order: Sequence[str]) -> Complex:
    matrix = mode_matrix(order, s.shape[-1])
    return matrix.T @ s @ matrix
