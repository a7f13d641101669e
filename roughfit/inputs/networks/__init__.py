"""Touchstone, CITI and CSV measurement files."""
