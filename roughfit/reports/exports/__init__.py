"""A model in the terms and the files of each design tool."""
