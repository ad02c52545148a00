"""Train and score parsers for a grid of settings, and test the differences for significance.

A `plan` lists the settings to try. Each combination of settings is a *cell* of the grid. A cell has
one *run* (training and then parsing), or one run for each of its `folds`. The `runner` sends the
runs to an executor, and saves each finished run in the `store`. `results` scores the saved parses
and compares cells with the test in `significance`. `report` makes the tables and charts.

`comparison` compares parses that already exist, and `breakdowns` shows their errors side by side.
"""
