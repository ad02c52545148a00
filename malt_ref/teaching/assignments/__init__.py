"""Programming assignments: their test cases, and the files that students are given.

An assignment is either a folder (folder.py), or a module here whose `PARTS` call the student's
functions. A module can make a test case that depends on the student's earlier answers, or on the
transition system. Its brief (the task description) and starter file are in `tutorials/assignments`.
catalogue.py finds both kinds by name, and `teaching.grading` grades both in the same way.
"""

NAMES = (
    "wellformed", "transitions", "oracle", "knn", "smo", "lifting", "features", "minibatch",
    "network",
)  # fmt: skip
FOLDERS = ("wellformed", "knn", "minibatch", "network")  # folders in `tutorials/assignments`
WITH_SYSTEM = ("transitions", "oracle")  # these can use any transition system
TIME_LIMIT = 3.0  # seconds for one call
