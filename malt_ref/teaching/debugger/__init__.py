"""The debugger: a `stepper` with its `breakpoints`, driven at a `prompt`.

`views` and `reasons` make its answers, and `screen` fits them to the terminal.
"""

from malt_ref.render.evidence import feature_table
from malt_ref.render.tables import table_text
from malt_ref.teaching.debugger import reasons, views
from malt_ref.teaching.debugger.prompt import Prompt
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper


class Debugger(Stepper):
    """Follows the oracle, or a model. The methods that move return the debugger, which prints.

    >>> from malt_ref.graph import Sentence, Word
    >>> gold = Sentence([Word("Birds", head=2, label="nsubj"), Word("sing", head=0, label="root")])
    >>> debugger = Debugger(gold, "arc-eager").move("RA")
    >>> [(loss.arc.label, loss.step) for loss in debugger.lost()]
    [('nsubj', 1)]
    >>> print(*debugger.back().run().derivation.moves)
    SH LA+nsubj RA+root
    """

    def why(self, last: bool = False, *, full: bool = False) -> str:
        """The reasons for the next move or the last. Unless `full`, they fit one screen."""
        return reasons.why(self, Screen.now(full), last)

    def neighbour(self, number: int, last: bool = False) -> str:
        """The training configuration behind a neighbour that `why` lists."""
        return reasons.neighbour(self, Screen.now(full=True), number, last)

    def features(self) -> str:
        """Each feature, the words that it addresses, and its value."""
        return table_text(feature_table(self.feature_model, self.config))

    def interact(self) -> None:
        """Take commands at a prompt, as `malt-ref debug` does."""
        Prompt(self).run()

    def __repr__(self) -> str:
        return views.position(self, Screen.now())
