"""A whole pipeline, from words to trees. `train` makes one, and `storage` keeps it in a file."""

from malt_ref.model.pipeline import Model
from malt_ref.model.training import train

__all__ = ["Model", "train"]
