"""From the propagation constant to material parameters, their intervals and a causal factor."""
