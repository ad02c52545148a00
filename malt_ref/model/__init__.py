"""The trained `Model`, which turns text into trees. `train` makes one, and `storage` saves it."""

from malt_ref.model.pipeline import Model
from malt_ref.model.training import train

__all__ = ["Model", "train"]
