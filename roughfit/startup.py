"""Settings for a process that is all roughfit's: the command, and its workers."""

import atexit
import gc


def collect_seldom() -> None:
    """Importing the libraries makes a great many objects and next to no garbage, so spare the search, at exit too."""
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
