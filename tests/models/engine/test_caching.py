import gc
import pickle
import weakref
from dataclasses import fields, is_dataclass

import numpy as np
import pandas as pd
import pytest

from calc.caching import Remembers, cached, forget, read_only
from models.analyses import export_results
from models.demo import demo_scheme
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


def changeable_parts(held, seen):
    """Each list, dictionary, set, data frame and unfrozen data class within it, which can't be locked like an array."""
    if id(held) in seen:
        return
    seen[id(held)] = held
    if isinstance(held, list | dict | set | pd.DataFrame | pd.Series):
        yield held
    if is_dataclass(held) and not isinstance(held, type):
        if not held.__dataclass_params__.frozen:
            yield vars(held)
        held = [getattr(held, field.name) for field in fields(held)]
    if isinstance(held, tuple | list | dict):
        for each in held.values() if isinstance(held, dict) else held:
            yield from changeable_parts(each, seen)


def is_as_it_was(now, then):
    if isinstance(now, pd.DataFrame | pd.Series):
        return now.equals(then)
    if isinstance(now, dict):
        now, then = [*now, *now.values()], [*then, *then.values()]
    return now == then if isinstance(now, set) else list(map(id, now)) == list(map(id, then))


def test_no_analysis_changes_an_answer_that_is_kept(monkeypatch):
    kept, seen = [], {}

    def copying(answer):
        kept.extend((part, part.copy()) for part in changeable_parts(answer, seen))
        return read_only(answer)

    monkeypatch.setattr("calc.caching.read_only", copying)
    export_results(demo_scheme(600).changed(models={}, trends={}), personal=True)
    assert len(kept) > 20
    assert [now for now, then in kept if not is_as_it_was(now, then)] == []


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


def test_a_copy_of_settings_has_a_hash_of_its_own(example):
    basis = open_scheme(example / "valuation.toml").job.headline
    hash(basis)
    assert hash(basis.model_copy(update={"discount": 0.01})) == hash(basis.changed(discount=0.01)) != hash(basis)
