"""Settings for a process that is all roughfit's: the command, and its workers."""

import atexit
import gc
import sys


def tune_interpreter() -> None:
    # Importing the libraries makes a great many objects and next to no garbage, so search seldom, and not at exit.
    gc.set_threshold(200_000, 20, 20)
    atexit.register(gc.freeze)
    # A field solve asks for the interpreter's lock often and briefly, while another thread imports.
    sys.setswitchinterval(3e-4)
