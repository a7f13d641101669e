"""Roughness, dielectric and line equations: arrays in, arrays out, SI units, e^{+jωt}."""
