"""A damaged cache is discarded and rebuilt. A tiny kernel stands in for the machines."""

import os
import subprocess
import sys

import pytest

from corehill_arena.toolkit.compiled import kernel


def triple(number):
    return 3 * number


def flip_a_bit(path):
    data = bytearray(path.read_bytes())
    data[len(data) // 4] ^= 1
    path.write_bytes(data)


DAMAGE = {
    "empty": lambda path: path.write_bytes(b""),
    "truncated": lambda path: path.write_bytes(path.read_bytes()[:40]),
    "garbage": lambda path: path.write_bytes(b"garbage" * 99),
    "flipped": flip_a_bit,
    "missing": lambda path: path.unlink(),
    "unreadable": lambda path: path.chmod(0),
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr("corehill_arena.toolkit.kernel_cache.folder_of", lambda _: tmp_path)
    assert kernel(triple)(1) == 3
    return tmp_path


def written(cache):
    return {path: path.stat().st_mtime_ns for path in cache.glob("*.kernel")}


@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_rebuilt_once(cache, damage):
    if damage == "unreadable" and os.geteuid() == 0:
        pytest.skip("root reads anything")
    before = written(cache)
    DAMAGE[damage](next(cache.glob("*.kernel")))
    assert kernel(triple)(5) == 15
    rebuilt = written(cache)
    assert rebuilt.keys() == before.keys()
    assert rebuilt != before
    assert kernel(triple)(7) == 21
    assert written(cache) == rebuilt


def test_a_lock_that_cannot_be_opened_stops_nothing(cache):
    (cache / "lock").unlink(missing_ok=True)
    (cache / "lock").mkdir()
    next(cache.glob("*.kernel")).unlink()
    assert (kernel(triple)(5), len(written(cache))) == (15, 1)


def test_ctrl_c_while_llvm_makes_the_code_is_an_ordinary_interruption(cache, monkeypatch):
    from llvmlite.binding import ExecutionEngine

    def interrupted(*_):
        raise KeyboardInterrupt

    next(cache.glob("*.kernel")).unlink()
    with monkeypatch.context() as patch:
        # The callback by which LLVM hands over its code calls this.
        patch.setattr(ExecutionEngine, "_find_module_ptr", interrupted)
        with pytest.raises(KeyboardInterrupt):
            kernel(triple)(5)
    assert (kernel(triple)(5), len(written(cache))) == (15, 1)


def test_one_of_several_processes_rebuilds(tmp_path):
    script = tmp_path / "tiny.py"
    script.write_text(
        "from corehill_arena.toolkit.compiled import kernel\n@kernel\ndef f(n): return 3 * n\nprint(f(5))"
    )
    options = {
        "env": os.environ | {"COREHILL_CACHE": str(tmp_path)},
        "stdout": subprocess.PIPE,
        "stderr": subprocess.PIPE,
        "text": True,
    }
    subprocess.run([sys.executable, script], check=True, **options)
    next(tmp_path.rglob("*.kernel")).write_bytes(b"")
    processes = [subprocess.Popen([sys.executable, script], **options) for _ in range(2)]
    outputs, errors = zip(*(process.communicate() for process in processes), strict=True)
    assert outputs == ("15\n", "15\n")
    assert "".join(errors).count("Compiling") == 1
