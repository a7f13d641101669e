"""The output of `check` and `init`."""
