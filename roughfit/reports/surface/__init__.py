"""The page, plots and files of a rough surface."""
