import concurrent.futures
import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import traceback

import pytest
from conftest import children, eventually, running

import cfsat


def test_limits(hard):
    for ask in cfsat.count, cfsat.compile, cfsat.sample:
        with pytest.raises(cfsat.LimitError, match="time limit"):
            ask(hard, timeout=0.2)
        with pytest.raises(cfsat.LimitError, match="memory limit"):
            ask(hard, memory="1MiB")


def test_the_time_limit_does_not_run_between_questions(hard):
    with cfsat.compile(hard, keep=False) as formula:
        with pytest.raises(cfsat.LimitError):
            formula.count(timeout=0.1)
        assert formula.count(assume=[-literal for literal in hard[0]]) == 0


def interrupt_the_question():
    main = threading.main_thread().ident
    eventually(lambda: any(call.name == "receive" for call in traceback.extract_stack(sys._current_frames()[main])))
    signal.pthread_kill(main, signal.SIGINT)


def test_ctrl_c_stops_the_work_and_the_formula_lives_on(hard):
    with cfsat.compile(hard, keep=False) as formula:
        with pytest.raises(KeyboardInterrupt):
            threading.Thread(target=interrupt_the_question).start()
            formula.count()
        assert children(os.getpid()) == []
        assert formula.count(assume=[-literal for literal in hard[0]]) == 0


@pytest.mark.parametrize("function", ["count", "compile"])
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_outlives_python(hard, function, how):
    with subprocess.Popen([sys.executable, "-c", f"import cfsat; cfsat.{function}({hard})"], stderr=subprocess.DEVNULL) as python:
        [child] = eventually(lambda: children(python.pid))
        python.send_signal(how)
    eventually(lambda: not running(child))


def test_a_forgotten_formula_ends_its_process():
    formula = cfsat.compile("a | b")
    assert len(children(os.getpid())) == 1
    del formula
    gc.collect()
    assert children(os.getpid()) == []


def test_closing_ends_another_threads_question(hard):
    with concurrent.futures.ThreadPoolExecutor() as pool:
        with cfsat.compile(hard, keep=False) as formula:
            answer = pool.submit(formula.count)
            assert not concurrent.futures.wait([answer], timeout=0.2).done
        assert isinstance(answer.exception(), cfsat.Error)
    with pytest.raises(cfsat.Error, match="closed"):
        formula.count()


def test_threads_get_their_own_answers():
    with cfsat.compile([], variables=100) as formula, concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda n: formula.count(assume=range(1, n + 1)), range(100))) == [2 ** (100 - n) for n in range(100)]


@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_fork_while_another_thread_asks():
    done = threading.Event()
    with cfsat.compile("a | b") as formula:

        def keep_asking():
            while not done.is_set():
                assert formula.count() == 3

        asker = threading.Thread(target=keep_asking)
        asker.start()
        forks = [multiprocessing.get_context("fork").Process(target=lambda: sys.exit(formula.count()), daemon=True) for _ in range(5)]
        for fork in forks:
            fork.start()
            fork.join(60)
        done.set()
        asker.join()
    assert [fork.exitcode for fork in forks] == [3] * 5


def test_a_fork_leaves_the_parents_process_alone():
    context = multiprocessing.get_context("fork")
    with cfsat.compile("a | b") as formula:
        before = children(os.getpid())
        fork = context.Process(target=lambda: sys.exit(formula.count(assume="a")))
        fork.start()
        fork.join()
        assert (fork.exitcode, formula.count(), children(os.getpid())) == (2, 3, before)
    with context.Pool(2) as pool:
        assert pool.map(cfsat.count, ["a", "a | b"]) == [1, 3]
