"""Both solvers reach the optimum of the dual problem."""

from collections import Counter
from random import Random

import pytest

from malt_ref.fast.learners.svm import smo as shrinking
from malt_ref.fast.learners.svm import sweeps
from malt_ref.learners import Setting, get_learner
from malt_ref.learners.svm import smo
from malt_ref.learners.svm.kernel import Point
from malt_ref.learners.svm.smo import Side
from malt_ref.support.errors import MaltWarning
from tests.learners.svm.problems import KERNELS

both_versions = pytest.mark.parametrize("plain", [True, False], ids=["plain", "fast"])


def sides(seed, n=18, dimensions=7):
    """Return random points for two classes. Sizes vary from 0 up, and some points are repeated."""
    random = Random(seed)

    def side(lean):
        pool = [*range(dimensions), *lean]
        points = [Point(random.sample(pool, random.randrange(5))) for _ in range(n)]
        return Side(points + points[:3], random.choice([0.1, 1, 5]))

    return side([0, 0, 1]), side([2, 2, 3])


def solve(options, positive, negative, plain=False):
    svm = get_learner("svm", options, Setting(plain=plain))
    K = svm.kernel(dimensions=7, most_ones=4)
    return svm.solve(positive, negative, K), K


def assert_kkt(machine, K, positive, negative, ε):
    """Assert that the solution is feasible and meets the KKT conditions within ε.

    They are: y f(x) ≥ 1 unless α = C, and y f(x) ≤ 1 unless α = 0.
    """
    assert sum(machine.β) == pytest.approx(0, abs=1e-9)
    for y, side in (+1, positive), (-1, negative):
        α = Counter()
        for x, β in zip(machine.vectors, machine.β):
            α[x] += max(y * β, 0)
        assert set(+α) <= set(side.points)
        for x, copies in Counter(side.points).items():
            margin, C = y * machine.f(K, x), side.C * copies
            assert α[x] <= C + 1e-9
            assert margin > 1 - ε or α[x] == pytest.approx(C)
            assert margin < 1 + ε or α[x] == 0


@both_versions
@pytest.mark.parametrize("kernel", [*KERNELS, "-t 3 -g 1 -r -1", "-t 1 -d 0", "-t 1 -d 9 -g 2"])
@pytest.mark.parametrize("ε", [1, 0.001])
def test_the_solution_meets_the_kkt_conditions(plain, kernel, ε):
    for seed in range(3):
        problem = sides(seed, n=3 if "-d 9" in kernel else 18)
        assert_kkt(*solve(f"{kernel} -e {ε}", *problem, plain), *problem, ε)


@pytest.mark.parametrize("kernel", KERNELS)
def test_plain_and_fast_decision_values_agree_within_ten_times_the_tolerance(kernel):
    for seed in range(3, 7):
        problem = sides(seed)
        (plain, K), (fast, _) = solve(kernel, *problem, plain=True), solve(kernel, *problem)
        for x in sides(seed + 100)[0].points:
            assert fast.f(K, x) == pytest.approx(plain.f(K, x), abs=0.01)


def test_both_versions_take_the_same_steps_where_no_points_merge():
    """With a large ε the solution depends on the steps. This kernel has no rounding errors."""
    random = Random(1)
    points = list({Point(random.sample(range(30), 6)): None for _ in range(40)})
    problem, options = (Side(points[:20], 1), Side(points[20:], 1)), "-t 1 -d 2 -g 0.25 -e 0.9"
    (plain, _), (fast, _) = solve(options, *problem, plain=True), solve(options, *problem)
    assert fast.vectors == plain.vectors
    assert fast.β == pytest.approx(plain.β, abs=1e-3)


@pytest.mark.parametrize("kernel", KERNELS[:4])
def test_shrinking_leaves_points_out_and_still_reaches_the_optimum(kernel, monkeypatch):
    sizes, restricted = [], shrinking.restricted
    monkeypatch.setattr(shrinking, "PERIOD", 5)
    monkeypatch.setattr(shrinking, "SAVING", 1)
    monkeypatch.setattr(shrinking, "restricted", lambda *a: sizes.append(a[1]) or restricted(*a))
    problem = [Side(side.points, 0.5) for side in sides(1, n=100)]
    solve(f"{kernel} -h 0 -e 0.0001", *problem)
    assert not sizes
    assert_kkt(*solve(f"{kernel} -h 1 -e 0.0001", *problem), *problem, 0.0001)
    assert sizes


def test_the_size_of_the_cache_changes_nothing():
    assert solve("-m 0", *sides(1)) == solve("-m 0.01", *sides(1)) == solve("", *sides(1))


@both_versions
def test_stopping_at_the_step_limit_is_reported(plain, monkeypatch):
    monkeypatch.setattr(smo if plain else shrinking, "step_limit", lambda points: 2)
    with pytest.warns(MaltWarning, match="step limit"):
        machine, _ = solve("", *sides(1), plain)
    assert 2 <= len(machine.vectors) <= 4


def even_sides(seed, n, C=(1, 1)):
    """Return random points for two classes. All have the same size, and some are repeated."""
    random = Random(seed)

    def side(lean, C):
        values = [0, 1, 2, lean, lean]
        return Side([Point(3 * f + random.choice(values) for f in range(4)) for _ in range(n)], C)

    return side(0, C[0]), side(1, C[1])


@pytest.fixture
def swept(monkeypatch):
    """A list that gets the result of each call to `sweeps.solve`: a machine, or None."""
    found, solve = [], sweeps.solve
    monkeypatch.setattr(sweeps, "solve", lambda *a: found.append(m := solve(*a)) or m)
    return found


@pytest.mark.parametrize("kernel", [*KERNELS, "-t 3 -g 1 -r -1", "-t 1 -d 0"])
@pytest.mark.parametrize(("n", "C"), [(1, (1, 1)), (9, (0.3, 0.9)), (70, (0.3, 0.3)), (70, (8, 1))])
def test_sweeps_meet_the_kkt_conditions(kernel, n, C, swept):
    for seed in range(3):
        problem = even_sides(seed, n, C)
        assert_kkt(*solve(f"{kernel} -e 0.001", *problem), *problem, 0.001)
    assert all(swept) or n == 1


@pytest.mark.parametrize("kernel", KERNELS[:3])
def test_sweeps_give_the_plain_decision_values(kernel, swept):
    problem = even_sides(1, 25)
    (plain, K), (fast, _) = solve(kernel, *problem, plain=True), solve(kernel, *problem)
    assert swept == [fast]
    for x in even_sides(2, 25)[0].points:
        assert fast.f(K, x) == pytest.approx(plain.f(K, x), abs=0.01)


@pytest.mark.parametrize(("C", "ε"), [((1, 1), 0.5), ((1, 1), 1e-7), ((1, 0.7001), 0.001)])
def test_sweeps_leave_alone_what_their_units_do_not_suit(C, ε, swept):
    problem = even_sides(1, 12, C)
    assert_kkt(*solve(f"-t 0 -e {ε}", *problem), *problem, ε)
    assert swept == [None]
