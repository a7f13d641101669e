"""The output of `init`."""
