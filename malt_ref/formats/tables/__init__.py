"""One reader for every file with a word on each line.

A `Layout` (`layouts`) is a separator and a meaning for each column. `recognition` finds it from the
first rows: from a header, from a known layout, or else from what the columns hold (`content`).
`separators` then gives every line tabs, and `reader` makes sentences of those.
"""
