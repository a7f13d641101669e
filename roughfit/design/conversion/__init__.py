"""A model in another tool's terms, and the error that this costs."""
