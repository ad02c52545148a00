"""The fast versions of the learners.

They do arithmetic on many numbers at once, by storing them in Python's big integers.
`packed_integers` and `bit_slices` explain the two ways to do this.
"""
