"""Where each part of a picture goes. A layout does not depend on the output format."""
