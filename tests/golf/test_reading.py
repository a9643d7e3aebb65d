import pytest

from corehill_arena.game.registry import game_named


@pytest.mark.parametrize("game", ["tle", "dice"])
def test_names_are_bounded_in_number_and_length(game):
    def faults(names):
        source = "".join(f"{name}:\n" for name in names) + "halt"
        return [fault.message for fault in game_named(game).assemble(source).diagnostics]

    assert faults(f"n{index:031}" for index in range(128)) == []
    assert faults(f"n{index}" for index in range(129)) == ["A program may define at most 128 names."]
    assert "more than 32 characters" in faults(["n" * 33])[0]
