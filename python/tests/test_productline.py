import pytest

import cfsat


def test_a_dead_feature_is_found_and_explained(examples):
    with cfsat.compile(examples / "bike.uvl") as bike:
        analysis = bike.analyze()
        assert (analysis.void, analysis.dead, analysis.redundant) == (False, ["trailer_hitch"], [])
        assert ["motor", "battery"] in analysis.atomic_sets
        explanation = bike.why(assume=["lights", *analysis.dead])
        assert (explanation.satisfiable, explanation.assumed) == (False, ["trailer_hitch"])
        assert explanation.constraints[-1] == cfsat.Place(str(examples / "bike.uvl"), 36, "trailer_hitch => child_seat & carbon")
        assert bike.why() == cfsat.Explanation(True, [], [])


def test_a_repair_takes_back_few_choices():
    assert cfsat.repair("a -> b & c", assume=["a", "-b", "-c"]) == ["a"]
    assert cfsat.repair([[1]], assume={1: False}) == ["-1"]
    with pytest.raises(cfsat.InputError, match="even without"):
        cfsat.repair("a & -a", assume="a")


def test_clauses_that_the_others_imply_are_redundant():
    assert [place.text for place in cfsat.analyze([[1, 2], [1]]).redundant] == ["1 2 0"]


def test_versions_are_compared_by_name(examples):
    assert cfsat.compare("a | b", "a")[:4] == ("specialization", 2, 0, 1)
    assert cfsat.compare("a", "a | b", assume=["b", "a"]) == cfsat.Difference("generalization", 0, 1, 0, None, {"a": True, "b": True})
    assert cfsat.compare([[1], [2]], [[2], [1]]).verdict == "same"
    assert cfsat.compare(examples / "bike.uvl", examples / "bike.uvl").both == 63
    with pytest.raises(cfsat.InputError, match="one file"):
        cfsat.compare("a", [examples / "bike.uvl", examples / "bike.txt"])


def test_circuits_have_error_rates():
    circuit = "INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = {}(a, b)\n".format
    errors = cfsat.compare(circuit("XOR"), circuit("OR"), weights={"a": 0.5, "b": 0.25})
    assert errors == cfsat.CircuitErrors("changed", 4, {"y": (1, 0.125)}, cfsat.ErrorRate(1, 0.125), {"a": True, "b": True})


def test_a_suite_is_measured_and_extended(tmp_path):
    tests = [{"a": True, "b": True}]
    assert cfsat.coverage("a | b", tests) == cfsat.Coverage(covered=1, possible=3)
    suite = cfsat.cover("a | b", start=tests)
    assert suite[0] == tests[0] and cfsat.coverage("a | b", suite) == (3, 3)
    (tmp_path / "tests.csv").write_text("b,a\n0,1\n")
    assert cfsat.cover("a | b", 1, start=tmp_path / "tests.csv") == [{"a": True, "b": False}, {"a": False, "b": True}]


def test_a_cover_can_end_at_its_timeout():
    with pytest.warns(cfsat.InputWarning, match="cover about"):
        assert cfsat.cover([[1, 2]], 4, variables=1000, timeout=2, partial=True)
    assert len(cfsat.cover("a | b", partial=True)) == 3
