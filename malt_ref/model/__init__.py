"""A whole pipeline, from words to trees: `train` makes one, and `load` reads one from a file."""

from malt_ref.model.loading import load
from malt_ref.model.pipeline import Model
from malt_ref.model.training import train

__all__ = ["Model", "load", "train"]
