"""Recognise a model file of the Java MaltParser, without importing the code that reads one."""

import os

from malt_ref.support import sources


def is_java(path: sources.Source) -> bool:
    """Return whether the path is a zip file, as the Java tool's models are.

    A pipe never counts, because it cannot be inspected and then read again from the start.
    """
    if not os.path.isfile(path):
        return False
    return next(sources.chunks(path)).startswith(b"PK")
