"""The debugger: a `stepper` with its `breakpoints`, shown by `views` and driven at a `prompt`."""

from malt_ref.teaching.debugger import views
from malt_ref.teaching.debugger.prompt import Prompt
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

    def why(self, last: bool = False) -> str:
        """The reasons for the last move and the next. A model's evidence is for one of them."""
        return views.why(self, last)

    def features(self) -> str:
        """Each feature, the words that it addresses, and its value."""
        return views.features(self)

    def interact(self) -> None:
        """Take commands at a prompt, as `malt-ref debug` does."""
        Prompt(self).run()

    def __repr__(self) -> str:
        return views.position(self)
