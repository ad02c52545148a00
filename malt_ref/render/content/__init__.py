"""What a picture shows: words, arcs, configurations and mistakes. Nothing here has a position."""
