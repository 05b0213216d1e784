"""Times 10,000 counts under random assumptions, through a bare cfsat ask and through the package.

Usage: python assumptions.py FILE. Each request waits for the reply before it. Times leave out the compilation,
and CPU time is that of both processes, on Linux.
"""

import json
import os
import pathlib
import random
import subprocess
import sys
import time

import cfsat

REQUESTS = 10_000


def cpu_seconds():
    """Returns those of this process and its running children."""
    children = pathlib.Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    fields = [pathlib.Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in children]
    return time.process_time() + sum(int(f[11]) + int(f[12]) for f in fields) / os.sysconf("SC_CLK_TCK")


def timed(name, ask, requests):
    ask(requests[0])
    wall, cpu = time.perf_counter(), cpu_seconds()
    answers = [ask(request) for request in requests]
    print(f"{name}: {time.perf_counter() - wall:.2f} s, CPU {cpu_seconds() - cpu:.2f} s")
    return answers


def main(path):
    dice = random.Random(1)
    with cfsat.compile(pathlib.Path(path)) as formula:
        names = formula.variables
        assumptions = [[dice.choice(("", "-")) + name for name in dice.sample(names, dice.randint(1, 5))] for _ in range(REQUESTS)]
        counts = timed("Python", lambda assume: formula.count(assume=assume), assumptions)

    with subprocess.Popen([sys.executable, "-m", "cfsat", "ask", path], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def ask(line):
            os.write(process.stdin.fileno(), line)
            return process.stdout.readline()

        replies = timed("ask", ask, [json.dumps({"ask": "count", "assume": assume}).encode() + b"\n" for assume in assumptions])
    assert counts == [int(json.loads(reply)["count"]) for reply in replies]
    print(sum(count > 0 for count in counts), "of the counts are above 0")


if __name__ == "__main__":
    main(*sys.argv[1:])
