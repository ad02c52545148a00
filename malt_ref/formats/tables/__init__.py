"""Read any file that has one word on each line, with any columns and any separator.

A `Layout` (in `layouts`) is a separator and a meaning for each column. `recognition` finds it from
the first rows: from a header, from a known layout, or else from the values in the columns
(`content`). `separators` then converts every line to tab-separated form, and `reader` makes
sentences from those lines.
"""
