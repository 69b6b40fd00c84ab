"""What the package does to the process that it runs in: BLAS, imports and forks."""

import os
import subprocess
import sys
import textwrap
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import framestat as fs


def run_python(code, *arguments):
    command = [sys.executable, "-c", textwrap.dedent(code), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def blas_threads():
    return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}


def test_no_other_thread_sees_blas_limited():
    survey = fs.demo_survey(500)[["Music", "Sport"]]
    survey.mca().stability(20)
    seen, done = set(), threading.Event()

    def watch():
        while not done.wait(0.001):
            seen.update(blas_threads())

    with threadpool_limits(2, "blas"), ThreadPoolExecutor(3) as pool:
        before = blas_threads()
        pool.submit(watch)
        try:
            list(pool.map(lambda seed: survey.mca().stability(20, seed=seed), range(4)))
            survey.mca().stability(20)
        finally:
            done.set()
        assert seen | blas_threads() == before


def test_a_lone_thread_limits_blas_and_restores_it():
    code = """
        from threadpoolctl import threadpool_info, threadpool_limits
        from framestat._support.threads import blas_threads_for
        def show(): print(max(each["num_threads"] for each in threadpool_info()))
        import concurrent.futures, time
        (idle := concurrent.futures.ThreadPoolExecutor()).submit(int).result()
        time.sleep(0.5)
        threadpool_limits(2)
        with blas_threads_for(10):
            with blas_threads_for(10): pass
            show()
        show()
    """
    assert run_python(code) == ["1", "2"]


def test_the_import_waits_for_a_dask_that_another_thread_is_loading():
    pytest.importorskip("dask")
    code = """
        import sys, threading, time, pandas, polars
        threading.Thread(target=__import__, args=["dask.dataframe"]).start()
        while "dask.dataframe" not in sys.modules: time.sleep(0.001)
        import framestat, dask.dataframe
        print(hasattr(dask.dataframe.DataFrame, "mca"))
    """
    assert run_python(code) == ["True"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system has no fork")
def test_a_forked_worker_reads_for_pandas_and_refuses_polars_at_once(tmp_path):
    fs.demo_survey(200)[["Music", "Sport"]].to_csv(path := tmp_path / "survey.csv", index=False)
    code = """
        import multiprocessing, sys
        import framestat as fs
        def work(path, backend):
            try:
                fs.questionnaire(path, backend=backend)
                return fs.read(path, backend=backend).mca().total_variance
            except fs.FramestatError as error:
                return str(error)
        path = sys.argv[1]
        print(work(path, "pandas"))
        with multiprocessing.get_context("fork").Pool(1) as pool:
            for task in (path, "pandas"), (path, "polars"), (path + "x", "pandas"):
                print(pool.apply_async(work, task).get(timeout=120))
    """
    here, there, refusal, error = run_python(code, path)
    assert float(there) == float(here)
    assert "get_context('spawn')" in refusal
    assert "no such file" in error


def test_a_collection_while_the_threads_are_listed_hangs_nothing():
    script = """
        import gc, threading
        from framestat._support.threads import _runs_alone
        for threshold in range(1, 40):
            gc.set_threshold(threshold)
            for _ in range(200):
                cycle = [threading.local()]
                cycle.append(cycle)
                del cycle
                _runs_alone()
        assert gc.isenabled()
    """
    subprocess.run([sys.executable, "-c", textwrap.dedent(script)], check=True, timeout=120)
