"""Height scans of a foil."""
