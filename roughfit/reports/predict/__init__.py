"""The page and files of a prediction."""
