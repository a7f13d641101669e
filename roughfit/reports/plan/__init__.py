"""The page and files of a coupon plan."""
