"""A program written against release 6deded4. It may only be edited where a result was wrong."""

import pickle
from fractions import Fraction

import pytest
from conftest import REPOSITORY

import cfsat

RELEASE = REPOSITORY / "cmd" / "cfsat" / "testdata" / "released" / "6deded4"
ONE_MODEL = {"a": True, "b": False}

# A later release may warn of more.
pytestmark = pytest.mark.filterwarnings("ignore::cfsat.InputWarning")


def test_the_names_are_there():
    names = """Bounds CNF Compiled CutSet Error Importance InputError InputWarning LimitError Model Question Source
        best bounds cnf compile count count_cutsets cover cutsets estimate grammar importance iter_models marginals models sample solve"""
    assert set(names.split()) <= set(cfsat.__all__) <= set(dir(cfsat))
    assert issubclass(cfsat.InputError, ValueError) and issubclass(cfsat.InputError, cfsat.Error)
    assert issubclass(cfsat.LimitError, cfsat.Error) and issubclass(cfsat.InputWarning, Warning)


def test_functions_take_a_formula():
    assert cfsat.count("a | b", format="text", strict=True, memory="1GiB", threads=1, engine="search", timeout=60) == 3
    assert cfsat.count([[1, 2]], variables=3, assume=[-1], project=[2, 3]) == 2
    assert cfsat.count([[1, 2]], weights={1: 0.1, 2: "1/3"}, exact=True) == Fraction(2, 5)
    assert cfsat.count([[1]], weights={1: 2, -1: 5}) == 2.0
    assert cfsat.count(RELEASE / "weighted.cnf", no_project=True, exact=True) == Fraction(7, 2)
    assert cfsat.count(RELEASE / "half.aag") == {"sum": 2, "carry": 1}
    assert cfsat.count([RELEASE / "half.aag"], signal="carry") == 1
    assert cfsat.estimate("a & -b", epsilon=0.5, delta=0.1, seed=2) == 1
    assert cfsat.bounds("a | b") == cfsat.Bounds(low=3, high=3)
    assert cfsat.marginals("a | b", shares=True, exact=True) == {"a": Fraction(2, 3), "b": Fraction(2, 3)}
    assert cfsat.cnf("a | b", negate=True) == cfsat.CNF(clauses=[[-1], [-2]], nv=2, names=["a", "b"])
    assert cfsat.count(cfsat.grammar("a | b")) == 3


def test_models_are_dicts():
    assert cfsat.models("a & -b") == list(cfsat.iter_models("a & -b")) == cfsat.cover("a & -b", t=1, seed=2) == [ONE_MODEL]
    assert cfsat.sample("a & -b", 2, seed=3) == [ONE_MODEL] * 2
    assert cfsat.best("a | b", weights={"a": 0.9, "b": 0.1}) == cfsat.solve("a | b", assume={"b": False}) == ONE_MODEL
    assert cfsat.best("a & -b", 2) == [ONE_MODEL]
    assert cfsat.solve("a & -a") is None


def test_fault_trees_give_tuples():
    tree = RELEASE / "sprinklers.xml"
    [(probability, events)] = cfsat.cutsets(tree, 1, max_order=2, cutoff=1e-9, mission_time=1000)
    assert (probability, events) == (pytest.approx(0.000559843229), ["valve"])
    assert cfsat.count_cutsets(tree, max_order=1) == 2
    valve = cfsat.importance(tree)["valve"]
    birnbaum, criticality, diagnosis, raw, rrw = valve
    assert (valve.birnbaum, valve.criticality, valve.diagnosis, valve.raw, valve.rrw) == (birnbaum, criticality, diagnosis, raw, rrw)
    assert valve == pytest.approx((0.9952007863, 0.0474033255, 0.0476319213, 198.4901555, 1.0497622202))


def test_a_stored_grammar_answers_as_it_did(tmp_path):
    with cfsat.compile(RELEASE / "weighted.cfg") as stored:
        assert isinstance(stored, cfsat.Compiled) and (stored.variables, stored.outputs) == (["1", "2", "4"], [])
        assert stored.count(exact=True) == Fraction(10, 3)
        assert stored.marginals(exact=True) == {"1": Fraction(1, 3), "2": 3, "4": Fraction(5, 3)}
        assert stored.models(n=2) == [{"1": True, "2": True, "4": True}, {"1": True, "2": False, "4": True}]
        assert stored.sample(n=2, seed=7) == [{"1": False, "2": True, "4": True}, {"1": False, "2": True, "4": False}]
        stored.save(tmp_path / "again.cfg")
    assert cfsat.count(tmp_path / "again.cfg", exact=True) == Fraction(10, 3)


def test_errors_and_warnings_have_their_classes():
    with pytest.raises(cfsat.InputError) as raised:
        cfsat.count("a |")
    assert isinstance(pickle.loads(pickle.dumps(raised.value)), cfsat.InputError)
    with cfsat.compile(RELEASE / "scaled.cnf", keep=False) as scaled:
        assert scaled.marginals(numbers=True, unweighted=True)["1"] == 32
        with pytest.warns(cfsat.InputWarning):
            assert scaled.count(project=["rain", "wet"]) == 24
    with pytest.raises(cfsat.Error):
        scaled.count()
