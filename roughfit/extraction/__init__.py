"""From networks to the propagation constant, per-unit-length impedance and loss factor."""
