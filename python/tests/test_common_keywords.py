from fractions import Fraction

import pytest

import cfsat

KIOSK = """features
  Kiosk
    mandatory
      Payment {abstract}
        or
          Cash
          Card
"""

HOUSE = """<opsa-mef><define-fault-tree name="t">
<define-gate name="top"><and><house-event name="on"/><basic-event name="e"/></and></define-gate>
<define-house-event name="on"><constant value="false"/></define-house-event>
<define-basic-event name="e"><float value="0.25"/></define-basic-event></define-fault-tree></opsa-mef>"""


def test_saved_configurations(tmp_path):
    saved = tmp_path / "kiosk.config"
    saved.write_text("Kiosk\nCard\n")
    assert cfsat.count(KIOSK, assume_file=saved) == 2
    assert cfsat.count(KIOSK, project_file=[str(saved)]) == 2
    assert cfsat.solve(KIOSK, assume_file=saved, complete=True) is None
    assert cfsat.models(KIOSK, assume_file=saved, complete=True, concrete=True) == [{"Kiosk": True, "Cash": False, "Card": True}]
    with pytest.raises(cfsat.InputError, match="path of a file"):
        cfsat.count(KIOSK, assume_file=3)


def test_house_events():
    assert cfsat.count(HOUSE, set={"on": True}) == 0.25
    with cfsat.compile(HOUSE, set={"on": True}) as tree:
        assert (tree.count(), tree.count(set={"on": False})) == (0.25, 0)
    with pytest.raises(cfsat.InputError, match="True or False"):
        cfsat.count(HOUSE, set={"on": "no"})


def test_complex_weights():
    weights = {"a": 0.5 - 2j, "-a": 1j}
    assert cfsat.count("a | b", weights=weights) == 1 - 3j
    assert cfsat.marginals("a | b", weights=weights) == {"a": 1 - 4j, "b": 0.5 - 1j}
    exact = cfsat.count("p cnf 1 0\nc p weight 1 1/3+2/5i 0\nc p weight -1 -1 0 0\n", exact=True)
    assert exact == cfsat.ComplexFraction(Fraction(-2, 3), Fraction(2, 5))
    assert cfsat.count("a", weights={"a": exact, "-a": 1}) == complex(exact)
    assert cfsat.count("a", weights={"a": "1e-999-1e-3i", "-a": 1}) == (Fraction(1, 10**999), Fraction(-1, 1000))
    with pytest.raises(cfsat.InputError, match="complex"):
        cfsat.sample("a | b", weights=weights)
