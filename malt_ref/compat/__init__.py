"""Compatibility with the Java MaltParser 1.9: its command-line flags and its model files.

`options` reads the flags, `translation` turns them into a system, features and a learner, and
`modes` does what -m asks. `planar`, `decisions` and `arc_eager_tree` implement behaviour that only
these flags can ask for. `mco` loads the Java tool's models. docs/inside/originals.md lists where
the results differ.
"""
