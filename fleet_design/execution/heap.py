"""Keeping Python's garbage collector out of the control loop."""

import gc


def freeze_heap() -> None:
    """For a program that is about to run a mission in real time.

    A full collection walks all that is loaded, which takes 40 ms or more. From here on it walks
    only what the mission makes, and the rest waits for the next call.
    """
    gc.unfreeze()
    gc.collect()
    gc.freeze()
