from concurrent.futures import ThreadPoolExecutor

from threadpoolctl import threadpool_info, threadpool_limits

from tests.support import QUESTIONS, assert_same_result, simulated_survey


def test_fits_in_several_threads_agree_and_leave_the_linear_algebras_threads_as_they_were():
    frame = simulated_survey(2_000)
    expected = frame.mca(QUESTIONS).rotate(3)
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(4) as pool:
        before = threadpool_info()
        for result in pool.map(lambda _: frame.mca(QUESTIONS).rotate(3), range(8)):
            assert_same_result(result, expected)
        assert threadpool_info()[: len(before)] == before
