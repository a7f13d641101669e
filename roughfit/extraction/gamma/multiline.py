"""γ from lines that share their launches: generalized modal S-parameters, for two lines or more.

Each line's transfer matrix is M = X·diag(e^{−γl}, e^{γl})·Y. Two weighted sums of the lines give X
and Y by one 2×2 eigenproblem a frequency, as in Hatab, Gadringer and Bösch (2022). γ is then the
slope of the de-embedded lines against length. With two lines this is exactly the eigenvalue method
of Shlepnev and others (2010).
"""

from dataclasses import dataclass

import numpy as np

from roughfit.models.basics import Complex, Real

# A line this far below the strongest is taken to suffer as much from noise as from its launches.
NOISE_ONSET = 0.1
# Where |sinh γΔL|² falls to this, the two waves are so alike that a point counts half.
HALF_WEIGHT_SEPARATION = 0.1
# Keep the growing wave from overflowing, in nepers, and the noise finite where the two waves coincide.
LARGEST_EXPONENT, SMALLEST_SEPARATION = 100, 1e-6
IDENTITY = np.eye(2)[:, :, None, None]


@dataclass(frozen=True)
class Solution:
    """γ, its error at each point up to a smooth factor, and each line's residual from the fitted γ·l."""

    gamma: Complex
    relative_noise: Real
    residuals: Complex


def transfer_matrices(s: Complex) -> Complex:
    """Cascading matrices of two-ports, scaled to a determinant of 1 so that drift between lines cancels."""
    s11, s12, s21, s22 = s[..., 0, 0], s[..., 0, 1], s[..., 1, 0], s[..., 1, 1]
    t = np.stack([s12 * s21 - s11 * s22, s11, -s22, np.ones_like(s11)], axis=-1).reshape(s.shape)
    determinant = s12 / s21
    # Two roots, so that every line takes the same sign.
    return t / (s21 * np.sqrt(determinant / determinant[0]) * np.sqrt(determinant[0]))[..., None, None]


def solve_lines(s: Complex, lengths: Real, estimate: Complex) -> Solution:
    """Solve for γ at each frequency, as the weighted slope of the de-embedded lines against length.

    `s` has the axes line, frequency, port, port. The `estimate` of γ picks the branch and the weights.
    """
    # With the matrix axes first, every operation runs along the whole sweep.
    t = np.ascontiguousarray(transfer_matrices(s).transpose(2, 3, 0, 1))
    strength = np.abs(s[..., 1, 0] * s[..., 0, 1])
    weights = 1 / (1 + NOISE_ONSET**2 * strength.max(axis=0) / strength)
    offsets = lengths[:, None] - (weights * lengths[:, None]).sum(axis=0) / weights.sum(axis=0)
    estimated = estimate * offsets
    growing = np.exp(np.clip(estimated.real, -LARGEST_EXPONENT, LARGEST_EXPONENT) + 1j * estimated.imag)

    growing_waves, decaying_waves = _separate_waves(t, weights, growing)
    exponents = _exponents(growing_waves, decaying_waves, lengths, estimate)

    sum_of_squares = (weights * offsets**2).sum(axis=0)
    gamma = (weights * offsets * exponents).sum(axis=0) / sum_of_squares
    residuals = exponents - gamma * offsets
    residuals -= (weights * residuals).sum(axis=0) / weights.sum(axis=0)
    return Solution(gamma, _relative_noise(growing, weights, offsets, strength) / sum_of_squares, residuals)


def _separate_waves(t: Complex, weights: Real, growing: Complex) -> tuple[Complex, Complex]:
    """Each line's transfer matrix in two parts, e^{γl} and e^{−γl}, each times a matrix that no length changes."""
    p = (weights * growing.conj() * t).sum(axis=2, keepdims=True)
    q = (weights * (1 / growing).conj() * t).sum(axis=2, keepdims=True)
    left = _projector(_product(p, _adjugate(q)))
    right = _projector(_product(_adjugate(q), p))
    return _product(_product(left, t), right), _product(_product(IDENTITY - left, t), IDENTITY - right)


def _exponents(growing_waves: Complex, decaying_waves: Complex, lengths: Real, estimate: Complex) -> Complex:
    """γ·(l − l_shortest) by line and frequency: the mean of both waves, on the branch nearest to the `estimate`."""
    shortest = np.argmin(lengths)

    def over_shortest(waves: Complex) -> Complex:
        projection = (waves * waves[:, :, [shortest]].conj()).sum(axis=(0, 1))
        return projection / projection[shortest]

    phase = estimate.imag * (lengths - lengths[shortest])[:, None]
    turn = np.exp(1j * phase)
    return (np.log(over_shortest(growing_waves) / turn) - np.log(over_shortest(decaying_waves) * turn)) / 2 + 1j * phase


def _relative_noise(growing: Complex, weights: Real, offsets: Real, strength: Real) -> Real:
    """The error of the slope's numerator for unit noise in S, raised where the two waves are hard to tell apart."""
    power = np.abs(growing) ** 2
    overlap = np.abs((weights * growing / growing.conj()).sum(axis=0)) ** 2
    # For two lines this is |sinh γΔL|², which dips wherever βΔL is a multiple of π.
    separation = ((weights * power).sum(axis=0) * (weights / power).sum(axis=0) - overlap) / 4
    variance = ((weights * offsets) ** 2 / strength).sum(axis=0)
    return np.sqrt(variance * (1 + HALF_WEIGHT_SEPARATION / np.maximum(separation, SMALLEST_SEPARATION)))


def _projector(m: Complex) -> Complex:
    """The projector on the eigenvector whose eigenvalue has the larger real part."""
    traceless = m - _adjugate(m)
    root = np.sqrt(traceless[0, 0] ** 2 + traceless[0, 1] * traceless[1, 0])
    return (IDENTITY + traceless * (1 / root)) / 2


def _adjugate(m: Complex) -> Complex:
    return np.array([[m[1, 1], -m[0, 1]], [-m[1, 0], m[0, 0]]])


def _product(a: Complex, b: Complex) -> Complex:
    """a @ b, several times faster than matmul for stacks of 2×2 matrices."""
    return a[:, :1] * b[:1] + a[:, 1:] * b[1:]
