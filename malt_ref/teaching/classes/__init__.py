"""Decide who handed in what, from the names of a class's files and folders.

The contents of the files are never used for this. If the names allow several readings, the result
is an error that shows them, and the flag that chooses each one.

files.py lists the files. platforms.py reads the names that Moodle, Canvas and Blackboard give them.
layouts.py reads any other names by a pattern, and readings.py finds that pattern, if the
evidence (evidence.py) leaves only one. roster.py and matching.py use a list of students instead.
owners.py joins these steps.
"""
