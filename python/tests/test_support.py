"""Grammars over a support, and the rows of some variables."""

from pathlib import Path

import cfsat

GATES = "g <-> a & b; h <-> (g ^ c); a | b | c"


def test_a_saved_support_answers_for_its_gates(tmp_path: Path) -> None:
    path = tmp_path / "gates.cfg"
    with cfsat.compile(GATES) as compiled:
        compiled.save(path, support=True)
    assert "# support " in path.read_text()
    with cfsat.compile(path) as stored:
        assert (stored.count(), stored.count(assume="g")) == (7, 2)
        assert stored.marginals(only=["g", "h"]) == {"g": 2, "h": 4}
        assert sum(model["h"] for model in stored.iter_models()) == 4
