import os
import pathlib
import random
import subprocess
import time

import pytest

REPOSITORY = pathlib.Path(__file__).resolve().parents[2]


@pytest.fixture
def examples():
    return REPOSITORY / "examples"


@pytest.fixture
def hard():
    """Clauses that will not be counted while a test waits."""
    dice = random.Random(1)
    return [[dice.choice((v, -v)) for v in dice.sample(range(1, 401), 3)] for _ in range(800)]


def children(parent):
    """Returns the ids of the cfsat processes that a process has started."""
    listing = subprocess.run(["ps", "-A", "-o", "pid=,ppid=,comm="], capture_output=True, text=True, check=True).stdout
    rows = [line.split(None, 2) for line in listing.splitlines()]
    return [int(pid) for pid, ppid, name in rows if int(ppid) == parent and "cfsat" in name]


def running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout.strip()
    return state[:1] not in ("", "Z")


def eventually(condition):
    deadline = time.monotonic() + 60
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


@pytest.fixture(autouse=True)
def no_process_is_left():
    yield
    assert children(os.getpid()) == []
