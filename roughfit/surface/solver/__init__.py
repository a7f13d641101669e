"""The scalar-wave solver for one periodic rough surface."""
