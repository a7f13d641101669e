"""Checks of a finished fit, and the warnings that follow from them."""
