"""The cache and the workers change no result, and the cache runs nobody else's code."""

import os
import pickle
from collections import deque
from functools import partial
from multiprocessing import active_children
from pathlib import Path

import numpy as np
import pytest
from helpers import case_of, example, example_with
from hypothesis import given, settings
from hypothesis import strategies as st

from tunnelkit import InputError, parse_case, run
from tunnelkit.core.progress import announce, listening
from tunnelkit.ground import Ground, HyperbolicCurve, Layer
from tunnelkit.reporting import Report
from tunnelkit.runtime import cached, calls, fingerprint, sharing
from tunnelkit.runtime.cache import FOLDER_VARIABLE, SIZE_VARIABLE, Cache, _signing_key, forget
from tunnelkit.runtime.pool import WorkerEndedError
from tunnelkit.seismic import Record, nonlinear_response

COMPUTED = []


def costly(size):
    COMPUTED.append(size)
    return np.arange(size, dtype=np.uint8)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv(FOLDER_VARIABLE, str(tmp_path / "cache"))
    COMPUTED.clear()
    return tmp_path / "cache"


def in_a_new_run(work, **options):
    forget()
    with sharing(**{"jobs": 1} | options):
        return work()


def small(**changes):
    """Every analysis that is quick, on a log and under a record."""
    data = example("walkthrough", ring__finite_element=False, lining__joints=None, face={})
    return example_with(data, motions=data["motions"][:1], **changes)


EDITS = st.sampled_from(
    [
        ("project__title", "Another"),
        ("tunnel__depth", 14),
        ("tunnel__lining__thickness", 0.3),
        ("ground__water_table", 2),
        ("ground__overrides__0__vs", 150),
        ("ground__overrides__0__fines_percent", 30),
        ("ground__overrides__0__poisson", 0.4),
        ("motions__0__scale_to_peak", 0.4),
        ("longitudinal__bolts", 31),
        ("lining__reinforcement__inner_steel", 3e-3),
        ("lining__lateral_ratio", 0.5),
    ]
)


@settings(derandomize=True, deadline=None, max_examples=5)
@given(st.lists(EDITS, min_size=1, max_size=2))
def test_cached_and_fresh_results_are_equal(edits):
    """All the examples share the tests' cache, so each meets what the others left."""
    case = case_of(small(**dict(edits)))
    fresh = run(case).to_json()
    for _ in range(2):
        assert in_a_new_run(lambda: run(case).to_json()) == fresh


@pytest.fixture
def computed(cache, monkeypatch):
    """The names of the functions that were computed, in a run of a case after one of `small()`."""
    names, own = [], calls.as_if_packed
    monkeypatch.setattr(
        calls, "as_if_packed", lambda x, **how: names.append(getattr(x, "func", None)) or own(x, **how)
    )

    def after(case):
        names.clear()
        in_a_new_run(lambda: Report(run(case)).chapter("ring"))
        return {function.__name__ for function in names if function}

    assert {"equivalent_linear", "design_ring", "analyse_lining", "_drawn"} <= after(case_of(small()))
    return after


def test_only_what_a_change_touches_is_computed_again(computed):
    assert computed(case_of(small(project__title="Another"))) == set()
    assert computed(case_of(small(lining__reinforcement__inner_steel=3e-3))) == {"analyse_lining"}
    thicker = computed(case_of(small(tunnel__lining__thickness=0.3)))
    assert "design_ring" in thicker and "equivalent_linear" not in thicker
    # The same name, with other content.
    files = dict(case_of(small()).files)
    files["synthetic-record.csv"] = files["synthetic-record.csv"].rstrip().rpartition(b",")[0] + b",0.01\n"
    assert "equivalent_linear" in computed(parse_case(small(), files=files))


def test_the_number_of_cores_changes_no_digit():
    case = case_of(small(train={"speed": 20, "highest_frequency": 5}))
    others = set(active_children())
    with sharing(jobs=2, cache=False) as shared:
        shared.slow = True
        found = run(case).to_json()
        assert len(set(active_children()) - others) == 2
    assert found == run(case).to_json()
    assert set(active_children()) <= others


def test_an_error_in_a_worker_arrives_as_itself_and_so_does_its_death():
    with sharing(jobs=2, cache=False) as shared:
        shared.slow = True
        with pytest.raises(InputError, match="format"):
            cached(parse_case, {})
        with pytest.raises(WorkerEndedError, match="lack of memory"):
            cached(os._exit, 1)

        def interrupt(line):
            raise KeyboardInterrupt

        # Neither a dead worker nor one whose answer was never read may take the next call.
        with pytest.raises(KeyboardInterrupt), listening(interrupt):
            cached(announce, "half way")
        assert cached(abs, -2) == 2


def test_fresh_and_new_code_compute_again(cache, monkeypatch):
    for fresh in (False, False, True):
        in_a_new_run(partial(cached, costly, 3), fresh=fresh)
    assert COMPUTED == [3, 3]
    monkeypatch.setattr(fingerprint, "_installation", lambda: "another program")
    in_a_new_run(partial(cached, costly, 3))
    assert COMPUTED == [3, 3, 3]


@pytest.mark.parametrize("damage", [lambda x: b"", lambda x: x[:-9], lambda x: x[:-9] + b"\1" + x[-8:]])
def test_a_damaged_entry_is_computed_again_and_mended(cache, damage):
    in_a_new_run(partial(cached, costly, 99))
    (entry,) = cache.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    for _ in range(2):
        assert list(in_a_new_run(partial(cached, costly, 99))) == list(range(99))
    assert COMPUTED == [99, 99]


class Marker:
    """Unpacking it makes a file."""

    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return Path.touch, (self.path,)


def test_an_entry_that_another_wrote_is_never_unpacked(cache, tmp_path):
    name = fingerprint.fingerprint(partial(costly, 5))
    Cache(cache, key=b"another user's key").write(name, pickle.dumps(Marker(marker := tmp_path / "ran")))
    assert len(in_a_new_run(partial(cached, costly, 5))) == 5
    assert not marker.exists()


@pytest.mark.skipif(os.name != "posix", reason="reads permissions")
def test_a_key_that_others_could_read_is_replaced(tmp_path):
    first = _signing_key(path := tmp_path / "cache.key")
    assert _signing_key(path) == first
    path.chmod(0o644)
    assert _signing_key(path) != first and not path.stat().st_mode & 0o077


def test_the_cache_keeps_to_its_size_and_touches_no_other_file(cache, monkeypatch):
    monkeypatch.setenv(SIZE_VARIABLE, "1")
    cache.mkdir()
    (cache / "mine.txt").write_bytes(bytes(2_000_000))
    in_a_new_run(lambda: [cached(costly, 300_000 + n) for n in range(8)])
    assert 600_000 < sum(path.stat().st_size for path in cache.glob("*.entry")) <= 1e6
    assert (cache / "mine.txt").exists()


def test_a_cache_that_cannot_be_written_costs_only_time(cache):
    cache.write_bytes(b"a file in the way")
    assert len(in_a_new_run(partial(cached, costly, 4))) == 4


def test_a_fingerprint_tells_unlike_values_apart_and_refuses_a_closure():
    values = [
        1,
        1.0,
        True,
        "1",
        (1,),
        [1],
        {1: 1},
        np.ones(1),
        np.ones((1, 1)),
        np.ones(1, int),
        None,
        ("a", "b"),
    ]
    values += [
        ("ab",),
        np.ma.masked_array([1.0], [True]),
        np.ma.masked_array([1.0], [False]),
        deque([1]),
        deque([2]),
        len,
        abs,
    ]
    assert len(set(map(fingerprint.fingerprint, values))) == len(values)
    with pytest.raises(fingerprint.UnknownValueError):
        fingerprint.fingerprint(lambda: values)
    own = type("OfAScript", (), {"__module__": "__main__"})
    for value in (own, own()):
        with pytest.raises(fingerprint.UnknownValueError):
            fingerprint.fingerprint(value)


@pytest.mark.parametrize("drainage", [{"soil": "gravel"}, {"permeability": 1e-3}, {"friction_angle": 0}])
def test_the_nonlinear_column_is_given_all_that_its_drainage_reads(drainage, monkeypatch):
    curve = HyperbolicCurve(reference_strain=1e-3, max_damping=0.2)
    soil = {"thickness": 4, "density": 1.9, "vs": 120, "cohesion": 20, "friction_angle": 30, "curve": curve}
    shaken = partial(
        nonlinear_response,
        ground=Ground(layers=[Layer(**soil | drainage)], water_table=1),
        records=[Record(acceleration=2 * np.sin(np.arange(100) / 3), time_step=0.01)],
        strength_factors=[1],
        cyclic_strength=lambda depth: 0 * depth + 0.2,
    )
    found = fingerprint.fingerprint(shaken().trials[-1].histories)
    monkeypatch.setattr(Ground, "keeping", lambda ground, *keys: ground)
    assert found == fingerprint.fingerprint(shaken().trials[-1].histories)
