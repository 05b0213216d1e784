"""For mypy: the installed package gives its callers types. An ignore that is not needed is an error."""

import pathlib

import cfsat


def calls() -> tuple[int, int, bool, list[cfsat.Model]]:
    cfsat.count(1.5)  # type: ignore[arg-type]
    with cfsat.compile(pathlib.Path("bike.txt")) as bike:
        bike.count(asume=["motor"])  # type: ignore[call-arg]
        bike.sample("10")  # type: ignore[arg-type]
        return cfsat.count([[1, 2]], assume=[-1]), bike.count(assume=bike.best()), bike.best()["motor"], bike.best(2, weights={"a": 0.5})
