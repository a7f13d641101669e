"""Simulated boards that are no exact model, on which the fit's intervals are scored.

Only the smooth cross-section comes from roughfit. Keep its materials, launches and error model out of this package,
and never size anything here by how the fit scores.
"""
