"""Model parameters from data-sheet values (Simonovich, 2017)."""


def rough_dk_ratio(height: float, rz: float) -> float:
    """How much a foil of roughness Rz on both faces raises the Dk that a clamped test gives."""
    return height / (height - 2 * rz)
