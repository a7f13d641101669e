"""The page and files of one foil's causal factor."""
