"""The questions about a whole plant."""

import warnings
from fractions import Fraction
from pathlib import Path

import pytest

import cfsat

STATION = Path(__file__).parents[2] / "examples" / "station.xml"


def test_sequences_and_consequences() -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        values = cfsat.sequences(STATION, exact=True)
        totals = cfsat.consequences(STATION)
    assert values["leak", "safe"] == Fraction(2, 1000) * (1 - Fraction(1, 10000))
    assert sum(value for (event, _), value in values.items() if event == "blackout") == Fraction(5, 100)
    assert totals["any_release"] == pytest.approx(values["leak", "release"] + values["blackout", "release"])
    assert cfsat.count(STATION, signal="any_release") == pytest.approx(totals["any_release"])
    assert cfsat.sequences(STATION, set={"b_in_repair": True})["leak", "safe"] == pytest.approx(0.002 * 0.99)


def test_each_top_gate() -> None:
    with cfsat.compile(STATION) as plant, pytest.warns(cfsat.InputWarning, match="event tree"):
        assert plant.count_cutsets() == {"no_cooling": 1, "no_spray": 1}
        assert plant.cutsets()["no_cooling"] == [(0.0001, ["pump_a", "pump_b"])]
        assert list(plant.importance(relevant=True)["no_spray"]) == ["valve"]
        assert plant.fussell_vesely(signal="no_cooling") == {"pump_a": 1, "pump_b": 1, "diesel": 0, "valve": 0}
        assert plant.labels()["diesel"] == "The diesel does not start"


def test_uncertainty_curve_and_report() -> None:
    with cfsat.compile(STATION) as plant:
        spread = plant.uncertainty(5000, seed=3, signal="no_cooling")
        assert spread == cfsat.uncertainty(STATION, 5000, seed=3, signal="no_cooling", threads=1)
        assert spread.mean == pytest.approx(1.562e-4, abs=4 * spread.standard_error)  # the pumps share their draw
        assert spread.quantiles[0.05] < spread.quantiles[0.5] < spread.mean < spread.quantiles[0.95]
        curve = plant.curve(2190, signal="no_spray")
        assert [hours for hours, _ in curve.points[:3]] == [0, 2190, 2190.000001]
        assert (curve.average, curve.sil) == (pytest.approx(0.02158373), 1)
        assert "any_release" in plant.report(rows=1)
