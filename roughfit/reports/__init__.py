"""HTML, plots, JSON, CSV and Touchstone output."""
