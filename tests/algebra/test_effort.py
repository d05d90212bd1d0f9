import pytest

from symcheck.algebra.budget import charge, remembered, shared, spent, start_afresh, within


@pytest.fixture
def functions():
    calls = []

    @remembered
    def inner(n):
        charge(n)
        return n

    @shared
    def outer(n):
        calls.append(n)
        charge(1)
        return inner(n) + inner(n)

    start_afresh()
    return inner, outer, calls


def test_a_result_is_paid_for_once_in_each_question_and_computed_once_in_all(functions):
    _, outer, calls = functions
    for _ in range(2):
        start_afresh()
        assert (outer(10), outer(10), spent()) == (20, 20, 11)
    assert calls == [10]


def test_the_cost_on_record_does_not_depend_on_what_the_first_asker_had_paid_for(functions):
    inner, outer, _ = functions
    inner(10)
    outer(10)
    start_afresh()
    outer(10)
    assert spent() == 11


def test_a_result_on_record_is_refused_to_a_budget_that_could_not_compute_it(functions):
    _, outer, _ = functions
    for _ in range(2):
        start_afresh()
        assert (within(5, lambda: outer(10)), spent()) == (None, 5)
        assert within(11, lambda: outer(10)) == 20


def test_an_inner_budget_cannot_outlast_the_outer_one():
    start_afresh()
    assert within(5, lambda: [within(50, lambda: charge(10))]) is None
    assert within(50, lambda: [within(5, lambda: charge(10))]) == [None]


def test_what_ran_out_of_work_is_begun_again_only_with_more(functions):
    _, outer, calls = functions
    for units, result, begun in [(7, None, 1), (7, None, 1), (3, None, 1), (10, None, 2), (11, 20, 3)]:
        start_afresh()
        assert (within(units, lambda: outer(10)), spent(), len(calls)) == (result, units, begun)
