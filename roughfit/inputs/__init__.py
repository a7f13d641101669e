"""Readers for what users hand in: coupon and stackup files, quantities and Touchstone data."""
