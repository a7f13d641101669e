"""Cross-section geometry and its 2D field solver."""
