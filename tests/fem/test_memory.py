import sys

import pytest
import scipy
from helpers import case_of, command, example

from tunnelkit import InputError, run
from tunnelkit.fem import memory

HARMONIC = {"load": {"kind": "harmonic", "frequency": 5, "amplitude": 1}}
MESHED = {
    r"\[vibration\]": example(ring=None, support=None, motions=None, vibration=HARMONIC),
    r"\[support\]": example(ring=None, motions=None, support={"limit_analysis": True}),
    r"\[drive\]": example("nishi-hatchobori", drive__segments=32, drive__soil_model=None),
    r"motions\[1\]": example(support=None, ring={"finite_element": True}),
}


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/jobs/7",
            {
                "jobs/7/memory.max": "max",
                "jobs/memory.max": "9000",
                "jobs/memory.current": "5000",
                "jobs/memory.stat": "anon 4000\nactive_file 300\ninactive_file 700",
            },
        ),
        (
            "5:cpu,cpuacct:/a\n4:memory:/docker/hidden\n0::/",
            {
                "memory/memory.limit_in_bytes": "9000",
                "memory/memory.usage_in_bytes": "5000",
                "memory/memory.stat": "inactive_file 1\ntotal_inactive_file 1000",
            },
        ),
    ],
)
def test_a_limit_on_any_group_above_the_process_counts(tmp_path, monkeypatch, membership, files):
    for name, text in (files | {"own": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{text}\n", encoding="utf-8")
    monkeypatch.setattr(memory, "MEMBERSHIP", tmp_path / "own")
    monkeypatch.setattr(memory, "GROUPS", tmp_path)
    assert memory.free_memory() == 5000


@pytest.mark.parametrize("table", MESHED)
def test_every_meshed_analysis_is_refused_before_it_is_solved(monkeypatch, table):
    monkeypatch.setattr(memory, "free_memory", lambda: 1_000_000)
    with pytest.raises(InputError, match=rf"(?s)site.toml.*{table}.*unknowns and need .* of the 0.001 GB"):
        run(case_of(MESHED[table]))


@pytest.mark.parametrize(
    ("table", "error"),
    [
        (r"\[vibration\]", RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc() at line 173")),
        (r"\[drive\]", SystemError("gstrf was called with invalid arguments")),
        (r"motions\[1\]", MemoryError()),
        (r"\[support\]", MemoryError()),
    ],
)
def test_memory_that_runs_out_all_the_same_is_refused_in_plain_words(monkeypatch, table, error):
    def fail(*arguments, **options):
        raise error

    monkeypatch.setattr(scipy.sparse.linalg, "splu", fail)
    monkeypatch.setattr("clarabel.DefaultSolver", fail)
    with pytest.raises(InputError, match=rf"(?s){table}.*needs more memory than is free"):
        run(case_of(MESHED[table]))


def test_room_that_is_only_reserved_counts_only_under_a_limit_on_the_process(monkeypatch):
    model = {"unknowns": 1e6, "bytes_each": 1, "reserved_each": 1e7, "remedy": ""}
    monkeypatch.setattr(memory, "_room_in_process", list)
    memory.check_memory(**model)
    monkeypatch.setattr(memory, "_room_in_process", lambda: [2e9])
    with pytest.raises(InputError, match=r"need 10,000.0 GB .* of the 2.0 GB"):
        memory.check_memory(**model)


def test_another_failure_is_not_taken_for_a_lack_of_memory():
    with pytest.raises(RuntimeError, match="singular"), memory.refusing_exhaustion():
        raise RuntimeError("Factor is exactly singular")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux limits the address space")
def test_a_limit_on_the_address_space_counts(tmp_path):
    import resource

    import tomli_w

    data = example(ground__layers__0__damping=0.03, vibration={"highest_frequency": 200})
    (tmp_path / "a.toml").write_text(tomli_w.dumps(data), encoding="utf-8")
    done = command(
        "run", tmp_path / "a.toml", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31,) * 2)
    )
    assert done.returncode == 2
    assert "[vibration]: the model would have" in done.stderr
