import doctest
import itertools
import math
import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import pytest
from conftest import REPOSITORY

import cfsat

FORMULA = "(a | b) & (b -> c)"


def test_the_documentation_shows_what_happens(examples, monkeypatch):
    monkeypatch.chdir(examples)
    for result in doctest.testmod(cfsat), doctest.testfile(str(REPOSITORY / "docs" / "python.md"), module_relative=False):
        assert result.attempted and not result.failed


@pytest.mark.filterwarnings("ignore:the projection is empty")
@pytest.mark.parametrize("seed", range(20))
@pytest.mark.filterwarnings("ignore:the total weight is 0")
def test_answers_agree_with_a_truth_table(seed):
    dice = random.Random(seed)
    variables = range(1, 7)

    def literals(n):
        return [dice.choice((v, -v)) for v in dice.sample(variables, n)]

    clauses = [literals(dice.randint(1, 3)) for _ in range(dice.randint(0, 7))]
    with cfsat.compile(clauses, variables=len(variables), keep=seed % 4 > 0) as formula:
        for _ in range(5):
            assume, shown = literals(dice.randint(0, 2)), sorted(dice.sample(variables, dice.randint(0, 6)))
            weights = {literal: Fraction(dice.randint(-3, 9), 7) for v in variables for literal in (v, -v)}
            rows = (set(row) for row in itertools.product(*((v, -v) for v in variables)))
            rows = (row for row in rows if row >= set(assume) and all(row & set(clause) for clause in clauses))
            models = {tuple(v if v in row else -v for v in shown) for row in rows}
            weight = {model: math.prod(weights[literal] for literal in model) for model in models}
            question = {"assume": assume, "project": shown}

            assert formula.count(**question) == len(models)
            assert formula.count(weights=weights, exact=True, **question) == sum(weight.values())
            assert formula.marginals(**question) == {str(v): sum(v in model for model in models) for v in shown}
            assert formula.marginals(weights=weights, exact=True, **question) == {
                str(v): sum(weight[model] for model in models if v in model) for v in shown
            }
            listed = formula.models(**question)
            assert sorted(tuple(v if model[str(v)] else -v for v in shown) for model in listed) == sorted(models)
            assert (formula.solve(assume=assume) is None) == (not models)
            if models:
                assert all(model in listed for model in formula.sample(5, seed=seed, **question))
                best = formula.best(weights=weights, **question)
                assert weight[tuple(v if best[str(v)] else -v for v in shown)] == max(weight.values())


def test_the_type_of_a_number_follows_the_question(examples):
    weights = {"a": 0.1, "b": Decimal("0.5"), "c": 1}
    for got, want in [
        (cfsat.count(FORMULA, exact=True), 4),
        (cfsat.count(FORMULA, weights=weights), 0.55),
        (cfsat.count(FORMULA, weights=weights, exact=True), Fraction(11, 20)),
        (cfsat.count("a", weights={"a": 0}), 0.0),
        (cfsat.marginals(FORMULA)["a"], 3),
        (cfsat.marginals(FORMULA, shares=True)["a"], 0.75),
        (cfsat.marginals(FORMULA, shares=True, exact=True)["a"], Fraction(3, 4)),
        (cfsat.marginals("p cnf 1 1\nc p weight 1 0.5 0\nc p weight -1 0.5 0\n-1 0")["1"], 0.0),
        (cfsat.marginals("p cnf 1 0\nc p weight 1 2 0\nc p weight -1 3 0", exact=True)["1"], Fraction(2)),
    ]:
        assert (got, type(got)) == (want, type(want))
    assert type(cfsat.count(examples / "cooling.xml")) is float
    assert type(cfsat.count(examples / "cooling.xml", unweighted=True)) is int


def test_numbers_of_any_length():
    with cfsat.compile([[1, 2]], variables=100_000) as formula:
        assert formula.count() == 3 << 99_998
    tiny = Fraction(1, 3**12_000)
    assert cfsat.count("a", weights={"a": -tiny, "-a": 1}, exact=True) == -tiny
    assert cfsat.count("a", weights={"a": "1e-400"}) == Fraction(1, 10**400)
    assert cfsat.count("a", weights={"a": 10**400, "-a": 1}) == 10**400
    assert getattr(sys, "get_int_max_str_digits", lambda: 4300)() == 4300


def test_a_seed_repeats_samples():
    with cfsat.compile([], variables=50) as formula:
        assert formula.sample(3, seed=5) == formula.sample(3, seed=5) != formula.sample(3, seed=6)


def test_more_models_than_a_list_holds():
    with cfsat.compile([], variables=200) as formula:
        with pytest.raises(cfsat.LimitError):
            formula.models()
        assert list(itertools.islice(formula.iter_models(assume=[-7]), 1000)) == formula.models(1000, assume=[-7])
    assert list(cfsat.iter_models(FORMULA)) == cfsat.models(FORMULA)
    assert list(cfsat.iter_models("a & -a")) == []


def test_the_heaviest_first():
    assert cfsat.best("a ^ b", 5, weights={"a": 0.2, "b": 0.7}) == [{"a": False, "b": True}, {"a": True, "b": False}]


def test_a_circuit_of_several_outputs(examples):
    with cfsat.compile(examples / "adder.bench") as adder:
        assert adder.count() == {name: adder.count(signal=name) for name in adder.outputs}
        with pytest.raises(cfsat.InputError, match="signal"):
            adder.sample()


@pytest.mark.parametrize("t", [1, 2, 3])
def test_a_cover_has_every_possible_combination(examples, t):
    def combinations(models):
        return {combination for model in models for combination in itertools.combinations(model.items(), t)}

    with cfsat.compile(examples / "bike.txt") as bike:
        suite, models = bike.cover(t, assume="-road"), bike.models(assume="-road")
    assert combinations(suite) == combinations(models) and len(suite) < len(models)


def test_a_fault_trees_questions():
    weights = {"a": 0.1, "b": 0.5, "c": 0.4}
    with cfsat.compile("a | b & c") as tree:
        assert tree.cutsets(weights=weights) == [(0.2, ["b", "c"]), (0.1, ["a"])]
        assert tree.cutsets(weights=weights, max_order=1) == [(0.1, ["a"])]
        assert (tree.count_cutsets(), tree.count_cutsets(cutoff=0.15, weights=weights)) == (2, 1)
        assert tree.importance(weights=weights)["a"] == pytest.approx((0.8, 0.08 / 0.28, 0.1 / 0.28, 1 / 0.28, 0.28 / 0.2))
        assert tree.importance(weights=weights, assume="-b")["a"].rrw == math.inf


def test_a_mission_time():
    tree = """<opsa-mef><define-fault-tree name="t"><define-gate name="top"><basic-event name="e"/></define-gate>
    <define-basic-event name="e"><exponential><float value="0.01"/><system-mission-time/></exponential></define-basic-event>
    </define-fault-tree></opsa-mef>"""
    with cfsat.compile(tree, mission_time=100) as compiled:
        assert [compiled.count(), compiled.count(mission_time=50)] == pytest.approx([1 - math.exp(-1), 1 - math.exp(-0.5)])


def test_less_than_a_count(hard):
    assert (cfsat.bounds(FORMULA), cfsat.estimate(FORMULA, epsilon=0.1)) == ((4, 4), 4)
    low, high = cfsat.bounds(hard, timeout=0.3)
    assert type(low) is int and 0 <= low < high < 2**401
    low, high = cfsat.bounds(hard, weights={1: 0.5}, timeout=0.3)
    assert type(high) is float and 0 <= low < high
    with pytest.raises(cfsat.InputError, match="epsilon"):
        cfsat.estimate(FORMULA, epsilon=0)


def test_a_saved_grammar_keeps_its_question(examples, tmp_path):
    question = {"assume": "motor", "weights": examples / "bike-demand.csv"}
    with cfsat.compile(examples / "bike.txt") as bike, pytest.warns(cfsat.InputWarning, match="has no row"):
        bike.save(tmp_path / "bike.cfg", **question)
        assert cfsat.count(tmp_path / "bike.cfg", exact=True) == bike.count(exact=True, **question)
        with pytest.raises(cfsat.InputError):
            bike.save(tmp_path / "absent" / "bike.cfg")


def test_clauses_keep_the_count():
    text = "(a & b & c) | (d & e & f) | (g & h & i) | (j & k & l)"
    result = cfsat.cnf(text)
    assert result.names == list("abcdefghijkl") and result.nv > 12
    assert cfsat.count(result) == 2**12 - 7**4


@pytest.mark.parametrize(
    "question",
    [
        {"assume": ["d"]},
        {"assume": [1.5]},
        {"assume": [True]},
        {"assume": {"a": "no"}},
        {"project": ["-a"]},
        {"weights": {"a": 2}},
        {"weights": {"a": math.nan}},
        {"weights": {"a": None}},
        {"weights": [0.5]},
        {"weights": "absent.csv"},
        {"timeout": -1},
        {"timeout": math.nan},
        {"signal": object()},
    ],
)
def test_a_bad_question_does_not_spoil_the_next(question):
    with cfsat.compile(FORMULA) as formula:
        with pytest.raises(cfsat.InputError):
            formula.count(**question)
        assert formula.count() == 4


def test_an_unknown_keyword():
    with pytest.raises(TypeError, match="asume"):
        cfsat.count(FORMULA, asume=["a"])
    with cfsat.compile(FORMULA) as formula, pytest.raises(TypeError, match="keyword of compile"):
        formula.count(threads=1)


def test_the_wheel_has_the_command():
    done = subprocess.run([sys.executable, "-m", "cfsat", "solve", "-e", "a & -a"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (20, "s UNSATISFIABLE\n")
