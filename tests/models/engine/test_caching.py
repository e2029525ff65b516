import gc
import pickle
import weakref

import numpy as np
import pytest

from calc.caching import Remembers, cached, forget
from models.analyses import export_results
from models.engine.members.ages import ages_on
from models.engine.valuation.liabilities import value
from models.files.opening import open_scheme


def test_what_was_worked_out_goes_with_the_scheme(example):
    scheme = open_scheme(example / "valuation.toml").changed(risk={"simulations": 200}, sensitivities={}, blend={})
    export_results(scheme)
    lives = value(scheme, scheme.job.headline).parts[0][0].lives
    watched = [weakref.ref(each) for each in (scheme, scheme.members, lives)]
    del scheme, lives
    gc.collect()
    assert [each() for each in watched] == [None] * 3


def test_an_edit_keeps_the_answers_and_closing_lets_them_go(example):
    scheme = open_scheme(example / "valuation.toml")
    basis = scheme.job.headline
    first = value(scheme, basis)
    assert value(scheme.changed(report={}), basis.changed(discount=0.01)).parts[0][0] is first.parts[0][0]
    scheme.close()
    again = value(scheme, basis)
    assert again.parts[0][0] is not first.parts[0][0] and again.liability == first.liability


def test_a_shared_array_cant_be_changed(example):
    scheme = open_scheme(example / "valuation.toml")
    part, terms = value(scheme, scheme.job.headline).parts[0]
    ages = ages_on(scheme.members, scheme.job.scheme.valuation_date)
    for shared in (ages, part.lives.pension, scheme.members.status, *part.payments(terms).values()):
        with pytest.raises(ValueError, match="read-only"):
            shared[0] = 0
    assert len(pickle.loads(pickle.dumps(scheme.members)).cache) == 0 < len(scheme.members.cache)


def test_only_the_latest_answers_are_kept_whoever_owns_them():
    calls = []

    @cached(2)
    def doubled(owner, number):
        calls.append(number)
        return np.array([2 * number])

    one, other = Remembers(), Remembers()
    for owner, number in ((one, 1), (other, 2), (one, 1), (None, 3), (one, 1), (other, 2)):
        assert doubled(owner, number) == 2 * number
    forget(other)
    doubled(other, 2)
    assert calls == [1, 2, 3, 2, 2]
