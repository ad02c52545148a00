from collections import Counter
from functools import cache

import pytest

from malt_ref import MaltError, Move
from malt_ref.reach.lattice import lattice
from malt_ref.systems import get_system
from malt_ref.systems.arc_eager import ArcEager
from tests.teaching.brute import BUILT_IN, DuckTypedSystem, Repairing, state, wanted
from tests.trees import all_heads, tree


@cache
def derivations(system, n):
    """Count the sequences of legal moves on n words that end with each tuple of heads."""
    system, known = SYSTEMS[system], {}

    def ends(c):
        if state(c) not in known:
            later = (ends(system.apply(c, Move(kind))) for kind in system.legal(c))
            known[state(c)] = sum(later, Counter([c.heads] if system.terminal(c) else []))
        return known[state(c)]

    return ends(system.initial(tree([0] * n)))


SYSTEMS = {repr(system): system for system in (*BUILT_IN, Repairing())}
SYSTEMS["a stranger"] = get_system(DuckTypedSystem(ArcEager()))


@pytest.mark.parametrize("name", SYSTEMS)
def test_its_paths_are_the_derivations_that_brute_force_finds(name):
    system, derivable = SYSTEMS[name], 0
    for heads in (*all_heads(2), *all_heads(3), *all_heads(4)[::3]):
        gold = tree(heads)
        if count := derivations(name, len(heads))[wanted(system, gold)]:
            assert lattice(system, gold).paths() == count
            derivable += 1
        else:
            with pytest.raises(MaltError, match="no derivation"):
                lattice(system, gold)
    assert derivable > 10
