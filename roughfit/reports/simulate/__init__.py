"""The files of a simulated coupon."""
