"""The errors of a measurement, and the intervals that follow from them."""
