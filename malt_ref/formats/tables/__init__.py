"""Read any file that has one word on each line, with any columns and any separator.

A `Layout` (in `layouts`) is a separator and a meaning for each column. `grid` divides the first
lines into a header, rows and columns, and `evidence` says what a column's values look like.
`readings` lists the layouts that agree with that evidence. `recognition` tries each of them on the
first rows, and accepts one only if no other is as good. `separators` then converts every line to
tab-separated form, and `reader` makes sentences from those lines.
"""
