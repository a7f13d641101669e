"""Coupon, stackup and channel files."""
