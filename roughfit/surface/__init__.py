"""Height scans, and the loss of a rough surface."""
