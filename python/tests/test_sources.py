import gzip
import itertools
import pathlib
import random
import types

import pytest

import cfsat

NAMES = ["a,b", "a", "b", "-c", "x y", '"', "\\", "$(touch owned)", "--help", "é\n😀", "true", "1", "v", "a\u2028\u00a0b"]


@pytest.fixture
def sympy():
    return pytest.importorskip("sympy")


def test_text_in_any_format():
    assert cfsat.count("-a | b") == 3
    assert cfsat.count("\ufeffp cnf 3 1\r\n1 2 0\r\n") == 6
    assert cfsat.count(cfsat.grammar("a | b")) == 3
    assert cfsat.count(" & ".join(f"(x{i} | y{i})" for i in range(20_000))) == 3**20_000  # longer than an argument may be


@pytest.mark.parametrize("name", ["-", "--help", "a b; $(c) 'é.txt"])
def test_a_path_is_only_a_path(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pathlib.Path(name).write_bytes(gzip.compress(b"a | b"))
    assert cfsat.count(pathlib.Path(name)) == 3


def test_several_files(tmp_path):
    (tmp_path / "1").write_text("a | b")
    (tmp_path / "2").write_text("b -> c")
    assert cfsat.count(tmp_path.iterdir()) == 4


@pytest.mark.parametrize("name", ["bike.rules", "model", "mistyped.cnf"])
def test_the_name_of_a_file_is_not_counted_as_a_variable(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bike.rules").write_text("a | b")
    (tmp_path / "model").write_text("a | b")
    with pytest.raises(cfsat.InputError, match="pathlib.Path"):
        cfsat.count(name)
    assert cfsat.count(f'"{name}"') == 1


def test_clauses():
    assert cfsat.count([]) == 1
    assert cfsat.count([[]]) == 0
    assert cfsat.count([[3]]) == 4
    assert cfsat.count([[3]], variables=5) == 16
    assert cfsat.best([[1]], variables=2, assume=-2) == {"1": True, "2": False}
    assert cfsat.count(iter([(1, 2), {-2, 3}])) == 4
    assert cfsat.count(types.SimpleNamespace(clauses=[[1, 2]], nv=4)) == 12
    assert cfsat.count(types.SimpleNamespace(clauses=[], nv=3, atmosts=[[[1, 2, -3], 1]])) == 4
    assert cfsat.count(types.SimpleNamespace(clauses=[[1]], nv=3, atmosts=[[[1, 2, 3], 3, [2, 1, 3]]])) == 2


@pytest.mark.parametrize(
    "source, message",
    [
        ("a &\n& b", ":2:1"),
        ("a | \ud800", "not Unicode"),
        (pathlib.Path("absent.cnf"), "absent.cnf"),
        (pathlib.Path("a\0b"), "NUL"),
        ([[1, 2, 0]], "clause 0: 0 is no literal"),
        ([[1], [2.0]], "clause 1: expected an integer"),
        ([[True]], "expected an integer"),
        ([[10**5000]], "too large"),
        ([[10**12]], "variables"),
        ([1, 2], "clause 0 must be a list"),
        (["a | b"], "clause 0 must be a list"),
        (types.SimpleNamespace(clauses=[], clausify=print), "no list of clauses"),
        (b"a | b", "not bytes"),
        (None, "not NoneType"),
    ],
    ids=itertools.count(),
)
def test_bad_formulas(source, message):
    for function in cfsat.count, cfsat.compile, cfsat.cnf:
        with pytest.raises(cfsat.InputError, match=message):
            function(source)


def test_warnings_point_at_the_caller():
    with pytest.warns(cfsat.InputWarning, match="clauses") as caught:
        assert cfsat.count("p cnf 2 5\n1 2 0") == 3
    assert caught[0].filename == __file__
    with pytest.raises(cfsat.InputError):
        cfsat.count("p cnf 2 5\n1 2 0", strict=True)


def test_sympy_agrees_with_its_own_truth_tables(sympy):
    dice, symbols, logic = random.Random(1), sympy.symbols("a:e"), sympy.logic.boolalg
    functions = [(logic.Not, 1), (logic.Implies, 2), (logic.ITE, 3)]
    functions += itertools.product([logic.And, logic.Or, logic.Xor, logic.Nand, logic.Nor, logic.Xnor, logic.Equivalent], [2, 3])

    def expression(depth):
        function, operands = dice.choice(functions)
        return function(*(expression(depth - 1) for _ in range(operands))) if depth else dice.choice(symbols)

    for formula in [sympy.true, sympy.false, symbols[0], *(expression(2) for _ in range(40))]:
        free = list(formula.free_symbols)
        rows = itertools.product([sympy.true, sympy.false], repeat=len(free))
        assert cfsat.count(formula) == sum(bool(formula.subs(dict(zip(free, row)))) for row in rows), formula


def test_names_stay_text(sympy):
    symbols = [sympy.Symbol(name) for name in NAMES]
    half = 2 ** (len(NAMES) - 1)
    with cfsat.compile(sympy.Or(*symbols)) as formula:
        assert sorted(formula.variables) == sorted(NAMES)
        for name, symbol in zip(NAMES, symbols):
            assert {formula.count(assume=yes) for yes in ([name], [symbol], {name: True}, {~symbol: False})} == {half}
            assert {formula.count(assume=no) for no in (["-" + name], ~symbol, {name: False}, {symbol: 0})} == {half - 1}
            assert formula.marginals(project=[name], weights={symbol: 0.25}) == {name: 0.25}
        assert formula.count(assume=formula.sample()[0]) == 1


def test_what_sympy_has_beyond_propositions_is_refused(sympy):
    x = sympy.Symbol("x")
    with pytest.raises(cfsat.InputError, match="x > 0 is not propositional"):
        cfsat.count((x > 0) | sympy.Symbol("y"))
    with pytest.raises(cfsat.InputError, match="both called 'x'"):
        cfsat.count(x | sympy.Dummy("x"))
