"""The propagation constant γ from lines that share their launches."""
