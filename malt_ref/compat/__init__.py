"""MaltParser 1.9's command line and models, as a translation onto this library.

`options` reads the flags, `translation` turns them into a system, features and a learner, and
`modes` does what -m asks. `planar`, `decisions` and `arc_eager_tree` hold what only its flags need,
and `mco` opens its models. docs/inside/originals.md lists where the results differ.
"""
