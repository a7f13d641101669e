"""The checks of a measurement that lead every report. They warn; what refuses is in `sanity` and `terms`."""
