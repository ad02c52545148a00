"""HTML output: figures, tables, the derivation player, and the instructions of an assignment."""
