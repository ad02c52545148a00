"""The grader for assignment 5: one step of SMO, the algorithm that trains an SVM.

Any pair that violates the KKT conditions is accepted. Points have integer coordinates and each α is
a multiple of ¼, so that no test case depends on rounding.
"""

from collections.abc import Iterator
from functools import partial
from itertools import permutations, product
from typing import Any, NamedTuple

from malt_ref.teaching.assignments.cases import (
    RAISED,
    Ask,
    Case,
    GradingOptions,
    are_nodes,
    is_near,
    one_of,
    rows_text,
    unless,
)


class Problem(NamedTuple):
    """A small SVM training problem, for testing a student's SMO algorithm.

    `K[s][t]` is the kernel value of training points s and t. Point t has the class `y[t]` (+1 or
    −1) and the current coefficient `alpha[t]` (α), which must stay between 0 and `C`.
    """

    K: list[list[int]]
    y: list[int]
    alpha: list[float]
    C: float

    @property
    def v(self) -> list[float]:
        """For each training point t, its class minus its score: y[t] − Σₛ y[s] α[s] K[t][s].

        This is how fast the objective that SMO minimises falls when y[t]·α[t] rises.
        """
        β = [y * α for y, α in zip(self.y, self.alpha)]
        return [y - sum(βs * k for βs, k in zip(β, row)) for y, row in zip(self.y, self.K)]

    def room(self, t: int, direction: int) -> float:
        """Return how far y[t]·α[t] can rise (`direction` +1) or fall (−1) for training point t.

        y[t] is the point's class, +1 or −1. Its coefficient α[t] must stay between 0 and C.
        """
        return self.C - self.alpha[t] if self.y[t] == direction else self.alpha[t]

    def objection(self, i: int, j: int) -> str | None:
        """Return why training points i and j do not violate the KKT conditions, or None if they do.

        SMO can improve the SVM only by changing a pair of points that violates them.
        """
        if self.v[i] <= self.v[j]:
            return f"v[{i}] is not greater than v[{j}]"
        if not self.room(i, +1):
            return f"point {i} has no room to rise"
        return unless(self.room(j, -1) > 0, f"point {j} has no room to fall")

    def pairs(self) -> list[tuple[int, int]]:
        """Return all the pairs (i, j) of training points that violate the KKT conditions."""
        return [(i, j) for i, j in permutations(range(len(self.y)), 2) if not self.objection(i, j)]

    def picture(self) -> str:
        columns = "t", "y", "alpha", "v", "room to rise", "room to fall"
        rows = (
            (t, y, float(α), float(v), float(self.room(t, +1)), float(self.room(t, -1)))
            for t, (y, α, v) in enumerate(zip(self.y, self.alpha, self.v))
        )
        return rows_text(columns, rows)


def _problems(options: GradingOptions) -> Iterator[Problem]:
    """Yield random SVM problems, the smallest first."""
    random = options.random()
    for size, moves, _ in product(options.lengths(5)[1:], range(4), range(15)):
        x = [(random.randint(-2, 2), random.randint(0, 1)) for _ in range(size)]
        y = random.sample([1, -1, *random.choices([1, -1], k=size - 2)], size)
        K = [[a * c + b * d for c, d in x] for a, b in x]
        problem = Problem(K, y, [0.0] * size, random.choice([0.5, 1.0, 2.0]))
        for _ in range(moves):  # each random step keeps Σ yα = 0
            i, j = random.sample(range(size), 2)
            δ = min(random.choice([0.25, 0.5, 2.0]), problem.room(i, +1), problem.room(j, -1))
            problem.alpha[i] += y[i] * δ
            problem.alpha[j] -= y[j] * δ
        yield problem


def gradient(ask: Ask, options: GradingOptions) -> None:
    for problem in _problems(options):
        arguments = {"K": problem.K, "y": problem.y, "alpha": problem.alpha}
        judge = partial(_judge_numbers, problem.v, "v[t] is y[t] − Σ alpha[s] y[s] K[s][t]")
        mistake = partial(_gradient_mistake, problem)
        ask(Case("gradient", arguments, _numbers_text(problem.v), judge, problem.picture, mistake))


def pair(ask: Ask, options: GradingOptions) -> None:
    for problem in _problems(options):
        judge, mistake = partial(_judge_pair, problem), partial(_pair_mistake, problem)
        expected = one_of(problem.pairs())
        ask(Case("pair", problem._asdict(), expected, judge, problem.picture, mistake))


def step(ask: Ask, options: GradingOptions) -> None:
    for problem in _problems(options):
        K, y, v = problem.K, problem.y, problem.v
        for i, j in problem.pairs():
            a = K[i][i] + K[j][j] - 2 * K[i][j]
            best = (v[i] - v[j]) / a if a else float("inf")
            δ = min(best, problem.room(i, +1), problem.room(j, -1))
            alpha = problem.alpha.copy()
            alpha[i] += y[i] * δ
            alpha[j] -= y[j] * δ
            free = f"the best unlimited step is {best:g}" if a else "only the room limits the step"
            why = f"a = {a}, so {free}; with the room that i and j have, δ = {δ:g}"
            arguments = {**problem._asdict(), "i": i, "j": j}
            judge = partial(_judge_numbers, alpha, why)
            mistake = partial(_step_mistake, problem, a)
            ask(Case("step", arguments, _numbers_text(alpha), judge, problem.picture, mistake))


def _numbers_text(numbers: list[float]) -> str:
    return f"[{', '.join(f'{number:g}' for number in numbers)}]"


def _judge_numbers(right: list[float], why: str, answer: Any) -> str | None:
    if not isinstance(answer, list) or len(answer) != len(right):
        return "return a list with a number for each point"
    return unless(all(map(is_near, answer, right)), why)


def _judge_pair(problem: Problem, answer: Any) -> str | None:
    if answer is None:
        return unless(not problem.pairs(), "alpha is not optimal yet")
    if not are_nodes(answer, 2) or not set(answer) <= set(range(len(problem.y))):
        return "return the numbers of two points, or None"
    return problem.objection(*answer)


def _gradient_mistake(problem: Problem, answer: Any) -> Iterator[str]:
    K, y, alpha, _ = problem
    unsigned = [yt - sum(α * k for α, k in zip(alpha, row)) for yt, row in zip(y, K)]
    if all(map(is_near, answer, unsigned)):
        yield "leaving y[s] out of the sum"
    if all(is_near(own, -v) for own, v in zip(answer, problem.v)):
        yield "returning −v instead of v"


def _pair_mistake(problem: Problem, answer: Any) -> Iterator[str]:
    i, j = answer
    if problem.v[i] > problem.v[j]:
        yield "not checking the room to rise and the room to fall"
    else:
        yield "swapping i and j when comparing v"


def _step_mistake(problem: Problem, a: int, answer: Any) -> Iterator[str]:
    if answer is RAISED and not a:
        yield "forgetting that a may be 0"
    if not is_near(sum(y * α for y, α in zip(problem.y, answer)), 0):
        yield "changing α by δ, instead of changing yα by δ"
    if not all(0 <= α <= problem.C for α in answer):
        yield "taking a step that moves α outside [0, C]"


PARTS = [gradient, pair, step]
