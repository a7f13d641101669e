"""The one reader of result.json and lot.json. This module imports nothing, so the writers take `FORMAT` from it."""

# In every JSON file that roughfit writes. It rises only when a key changes its meaning or goes.
FORMAT = 1
