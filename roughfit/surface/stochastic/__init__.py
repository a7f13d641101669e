"""The solver's loss factor over many random surfaces."""
