"""Many coupons at once: finding them, running them, and what the lot shows."""
