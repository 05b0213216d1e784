import pickle
from fractions import Fraction
from pathlib import Path

import pytest

import cfsat

KIOSK = "features\n Kiosk\n  or\n   Screen {cost 3}\n   Printer {cost 2.5}\n"


def sum_of(model: cfsat.Model) -> object:
    assert isinstance(model, cfsat.Ranked)
    return model.sum


def test_best_by_an_attribute() -> None:
    cheapest = cfsat.best(KIOSK, minimize="cost")
    assert (cheapest, sum_of(cheapest)) == ({"Kiosk": True, "Screen": False, "Printer": True}, Fraction(5, 2))
    assert sum_of(pickle.loads(pickle.dumps(cheapest))) == Fraction(5, 2)
    with cfsat.compile(KIOSK) as kiosk:
        assert [sum_of(model) for model in kiosk.best(5, maximize="cost", assume="Screen")] == [Fraction(11, 2), 3]
        assert type(kiosk.best()) is dict
        with pytest.raises(cfsat.InputError, match="did you mean"):
            kiosk.best(minimize="costs")


def test_best_by_costs_of_our_own(tmp_path: Path) -> None:
    assert sum_of(cfsat.best([[1, 2]], minimize="mass", costs={1: 0.1, 2: Fraction(1, 3)})) == Fraction(1, 10)
    (tmp_path / "parts.csv").write_text("part,mass\na,4\nb,-1\n")
    assert cfsat.best("a | b", maximize="mass", costs=tmp_path / "parts.csv") == {"a": True, "b": False}
