"""The debugger, which steps through the derivation of one sentence.

`stepper` makes and undoes moves, and stops at `breakpoints`. `prompt` reads the user's commands.
`views` and `reasons` produce the output, and `screen` fits it to the terminal.
"""

from malt_ref.render.evidence import feature_table
from malt_ref.render.tables import table_text
from malt_ref.teaching.debugger import reasons, views
from malt_ref.teaching.debugger.prompt import Prompt
from malt_ref.teaching.debugger.screen import Screen
from malt_ref.teaching.debugger.stepper import Stepper


class Debugger(Stepper):
    """Steps through the parse of one sentence, following the oracle or a trained model.

    The methods that make or undo moves return the debugger, which prints as the current step.

    >>> from malt_ref.graph import Sentence, Word
    >>> gold = Sentence([Word("Birds", head=2, label="nsubj"), Word("sing", head=0, label="root")])
    >>> debugger = Debugger(gold, "arc-eager").move("RA")
    >>> [(loss.arc.label, loss.step) for loss in debugger.lost()]
    [('nsubj', 1)]
    >>> print(*debugger.back().run().derivation.moves)
    SH LA+nsubj RA+root
    """

    def why(self, last: bool = False, *, full: bool = False) -> str:
        """Return text that explains the next move, or the previous move if `last` is set.

        The text is shortened to fit one screen, unless `full` is set.
        """
        return reasons.why(self, Screen.now(full), last)

    def neighbour(self, number: int, last: bool = False) -> str:
        """Return text that shows which training sentence and step a k-NN neighbour came from.

        `number` is the neighbour's number in the output of `why`, counted from 1. Set `last` for a
        neighbour that voted on the previous move, and not on the next one.
        """
        return reasons.neighbour(self, Screen.now(full=True), number, last)

    def features(self) -> str:
        """Return a text table of each feature, the words that it addresses, and its value now."""
        return table_text(feature_table(self.feature_model, self.config))

    def interact(self) -> None:
        """Read and run commands at a prompt, as `malt-ref debug` does."""
        Prompt(self).run()

    def __repr__(self) -> str:
        return views.position(self, Screen.now())
