"""Compatibility with the Java MaltParser 1.9: its command-line flags and its model files.

`options` reads the flags, and `modes` does what -m asks. `translation` turns the flags into a
system, features and a learner, `lifting` makes the trees projective, and `training` trains a model.
`planar`, `decisions` and `arc_eager_tree` implement behaviour that only these flags can ask for.
`mco` loads the Java tool's models. docs/inside/originals.md lists where the results differ.
"""
