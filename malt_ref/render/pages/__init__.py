"""HTML pages: a figure or a table alone, the player, and the brief of an assignment."""
