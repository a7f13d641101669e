"""Current inside the copper from DC through the skin effect, reduced to parallel RL branches.

With χ the air potential, K the stiffness and M the copper's mass matrix, the eddy-current equation
gives 1/L(s) = [χᵀKχ − χᵀK(K + sμσM)⁻¹Kχ]/μ. Projecting it on a few dozen solutions at real s keeps
that form, so the result is passive and causal by construction and costs nothing to evaluate.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

from roughfit.models.basics import MU0, Complex, Real
from roughfit.section.elements import Elements
from roughfit.section.sparse_lu import Factors

# The Krylov space's expansion points, from uniform current to near the mesh's finest skin depth. Each costs a
# factorization. These keep the impedance within 2e-4 of the unreduced problem's up to 100 GHz.
SHIFT_FREQUENCIES = np.geomspace(1e5, 1e11, 3)
SOLUTIONS_PER_SHIFT = 11
# Copper's skin depth at 10 GHz, in the middle of the band where roughness matters.
SKIN_LIMIT_DEPTH = 0.66e-6
# Of the trace's thickness: a skin this thin no longer feels the opposite face.
THIN_SKIN = 0.1


@dataclass(frozen=True)
class Branches:
    """Parallel RL branches. `resistance` is for 1 S/m."""

    resistance: Real
    inductance: Real

    def scaled(self, factor: float) -> "Branches":
        """The branches with their impedance multiplied by `factor`."""
        return Branches(self.resistance * factor, self.inductance * factor)

    def internal_impedance(self, frequency: Real, conductivity: float) -> Complex:
        """The series impedance less that of the external inductance, in Ω/m."""
        s = 2j * np.pi * frequency
        resistance = self.resistance / conductivity
        admittance = 1 / (resistance + s[:, None] * self.inductance)
        share = 1 / self.inductance / np.sum(1 / self.inductance)
        # Equal to 1/Y − s·L_external, without the cancellation.
        return (admittance @ (resistance * share)) / admittance.sum(axis=1)

    def skin_resistance(self, conductivity: float, thickness: float) -> float:
        """R_s = R/√f once the skin is far thinner than the trace, in Ω/m/√Hz.

        The mathematical limit is 1 to 8 % higher, but only through current in corners sharper than
        any etch leaves or any skin depth below 1 THz resolves.
        """
        depth = min(SKIN_LIMIT_DEPTH, THIN_SKIN * thickness)
        frequency = 1 / (np.pi * MU0 * conductivity * depth**2)
        return float(self.internal_impedance(np.array([frequency]), conductivity)[0].real / np.sqrt(frequency))


def reduced_basis(elements: Elements, air_field: Real, conductivity: float, mode: str) -> Real:
    """Orthonormal fields that span the solution at every frequency: a rational Krylov space."""
    wall = elements.on_electric_wall(mode)
    free = elements.free_dofs(wall)
    stiffness, mass = elements.air_stiffness[free][:, free], elements.copper_mass()[free][:, free]
    starts = [air_field[free]]
    if not wall.any():
        # With no wall to hold it, the solution may shift by a constant.
        starts.append(np.ones(len(free)))

    count = len(starts)
    vectors = np.empty((count + len(SHIFT_FREQUENCIES) * SOLUTIONS_PER_SHIFT, len(free)))
    vectors[:count] = np.linalg.qr(np.column_stack(starts)).Q.T
    for frequency in SHIFT_FREQUENCIES:
        factors = Factors(stiffness + 2 * np.pi * frequency * MU0 * conductivity * mass)
        source = stiffness @ air_field[free]
        for _ in range(SOLUTIONS_PER_SHIFT):
            vectors[count] = _orthonormalized(factors.solve(source), vectors[:count])
            source = mass @ vectors[count]
            count += 1
    basis = np.zeros((elements.size, count))
    basis[free] = vectors.T
    return basis


def _orthonormalized(field: Real, vectors: Real) -> Real:
    """The unit vector along the part of `field` that is normal to the rows of `vectors`."""
    # Gram-Schmidt runs twice, since once leaves rounding error along the rows.
    for _ in range(2):
        field = field - vectors @ field @ vectors
    return field / np.linalg.norm(field)


def branches(elements: Elements, basis: Real, air_field: Real, conductivity: float, mode: str) -> Branches:
    """The half section's RL branches, by diagonalizing the reduced problem.

    One `basis` serves slightly different layouts on its grid.
    """
    stiffness = basis.T @ (elements.air_stiffness @ basis)
    mass = basis.T @ (elements.copper_mass() @ basis)
    # A shift in the middle of the range keeps both the slowest and the fastest branch accurate.
    shift = 2 * np.pi * np.median(SHIFT_FREQUENCIES) * MU0 * conductivity
    eigenvalues, eigenvectors = eigh(mass, stiffness + shift * mass)
    energy = np.einsum("ik,ij,jk->k", eigenvectors, stiffness, eigenvectors)
    coupling = eigenvectors.T @ stiffness @ (basis.T @ air_field)
    if not elements.on_electric_wall(mode).any():
        # The last eigenvector is then the constant, which carries no current.
        eigenvalues, energy, coupling = eigenvalues[:-1], energy[:-1], coupling[:-1]
    inductance = MU0 * energy / coupling**2
    return Branches(inductance * energy / (MU0 * eigenvalues), inductance)
