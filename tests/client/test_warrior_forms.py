"""Every function takes a warrior in every form, and a wrong type is an `InputError`."""

import inspect
import pickle
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import corehill
from corehill import Client, InputError, Refusal, SourceError
from corehill_arena.support.bundled import EXAMPLES
from tests.support import commands
from tests.support.servers import PASSWORD

FILE = EXAMPLES / "weed.core"
SOURCE = FILE.read_text()
CODE = corehill.assemble(SOURCE).code
MINER = "work: ISC !FF\nNXT work"
SHORT = {"budget": 2000, "rounds": 2}


class OtherPath:
    def __fspath__(self):
        return str(FILE)


FORMS = {
    "source": SOURCE,
    "Path": FILE,
    "PathLike": OtherPath(),
    "example": "Weed",
    "Assembly": corehill.assemble(SOURCE),
    "pickled Assembly": pickle.loads(pickle.dumps(corehill.assemble(SOURCE))),
    "bytes": CODE,
    "bytearray": bytearray(CODE),
    "NumPy text": np.str_(SOURCE),
}
WRONG = {
    "None": None,
    "number": 5,
    "list": [SOURCE],
    "array": np.array([1, 2]),
    "file name": "mine.core",
    "other game": "mortar",
}


def scores(report):
    return [[seat.mean_score for seat in match.seats] for match in report.matches]


def evolved(start, against):
    return corehill.evolve([start], against=[against], candidates=2, seed=1, settings=SHORT).score


LOCAL = {
    "assemble": lambda one: corehill.assemble(one).code,
    "disassemble": corehill.disassemble,
    "new_match": lambda one: corehill.new_match([one, MINER]),
    "battle": lambda one: corehill.battle([one, MINER], **SHORT),
    "play_pairings": lambda one: corehill.play_pairings([(MINER, one)], **SHORT),
    "explain": lambda one: corehill.explain([one, MINER], **SHORT).warriors[0].energy,
    "spar": lambda one: scores(corehill.spar(one, against=[MINER], settings=SHORT)),
    "spar against": lambda one: scores(corehill.spar(MINER, against=[one], settings=SHORT)),
    "evolve": lambda one: evolved(one, "NOP\nISC !0") is not None,
    "evolve against": lambda one: evolved(MINER, one),
}


@pytest.mark.parametrize("function", LOCAL)
def test_a_local_function_gives_the_same_for_every_form(function):
    expected = LOCAL[function](SOURCE)
    assert expected
    for form, warrior in FORMS.items():
        assert LOCAL[function](warrior) == expected, form
    for warrior in WRONG.values():
        with pytest.raises(InputError):
            LOCAL[function](warrior)


@pytest.mark.parametrize("method", ["submit", "test", "save_draft"])
def test_the_client_sends_the_same_program_for_every_form(wire, hill, new_name, method):
    with Client(wire.address) as client:
        client.register(new_name, PASSWORD)
        for warrior in FORMS.values():
            answer = getattr(client, method)(warrior, league=hill, name="Mine")
            if method == "submit":
                client.retire(client.wait(answer.id).info.id)
        for warrior in WRONG.values():
            with pytest.raises(InputError):
                getattr(client, method)(warrior, league=hill, name="Mine")
    sent = wire.asked("trial" if method == "test" else method)
    assert [corehill.assemble(request["source"]).code for request in sent] == [CODE] * len(FORMS)


def test_a_file_lends_its_name(server, hill, new_name):
    path = Path(commands.written("mine.core", MINER))
    assert server.player(new_name).submit(path, hill).name == "mine"
    assert corehill.explain([path, CODE], **SHORT).warriors[0].name == "mine"


def test_the_league_tells_examples_of_one_name_apart():
    genes = (EXAMPLES / "dish" / "challenger.genes").read_text()
    assert corehill.new_match(["challenger"] * 2, "dish") == corehill.new_match([genes] * 2, "dish")
    assert corehill.assemble("dish/challenger", "genes") == corehill.assemble(genes + "\n", "genes")
    with pytest.raises(InputError, match="Did you mean mortar"):
        corehill.battle(["mortr", "broom"], "94nop")


@pytest.mark.parametrize(
    "words",
    [
        ["check", "weed"],
        ["disassemble", "weed"],
        ["run", "weed", "--steps", 100],
        ["battle", "weed", "nurse", "--rounds", 2, "--budget", 2000],
        ["explain", "weed", "nurse", "--set", "rounds=2", "--set", "budget=2000"],
        ["spar", "nurse", "--against", "weed", "--set", "rounds=2", "--set", "budget=2000"],
        ["submit", "weed", "--test"],
    ],
    ids=lambda words: words[0],
)
def test_a_command_takes_an_example_by_name(server, words):
    by_name, by_file = (
        commands.corehill(*[FILE if as_file and word == "weed" else word for word in words], "--json").json
        for as_file in (False, True)
    )
    for key in by_file.keys() - {"seconds", "matches", "file"}:
        assert by_name[key] == by_file[key]


def test_a_file_comes_before_an_example_and_a_missing_one_is_none():
    assert "Cannot read weed.core" in commands.refused("check", "weed.core")
    commands.written("weed", MINER)
    assert commands.corehill("check", "weed", "--game", "cores", "--json").json["size"] == 2
    shown = commands.corehill("battle", "challenger", "hermit", "--rounds", 2, "--budget", 20, "--json")
    assert shown.json["names"] == ["Challenger", "Hermit"]


def test_numpy_numbers_go_wherever_numbers_do(server):
    two, pair = np.int64(2), [SOURCE, MINER]
    assert corehill.battle(pair, seed=two, jobs=two, rounds=two, settings={"budget": np.uint16(2000)}) == (
        corehill.battle(pair, seed=2, **SHORT)
    )
    places = [[0, 0], [2, 1]]
    assert corehill.new_match(pair, places=np.array(places)) == corehill.new_match(pair, places=places)
    assert corehill.explain(np.array(pair), round=np.int8(1), **SHORT).rounds == [1]
    assert corehill.assemble("dat -1", "redcode", {"core_size": np.int32(800)}).code.endswith(b"\x03\x1f")
    assert corehill.evolve([MINER], against=[SOURCE], candidates=two, seed=two, settings=SHORT).seed == 2
    client = server.client()
    assert client.entry(two) == client.entry(2)
    assert client.wait(two, timeout=np.float32(60)).info.id == 2
    assert len(client.leaderboard(limit=np.int64(1))) == 1
    assert len(client.test(MINER, opponents=np.array([2])).matches) == 1


def test_loose_arguments_that_a_release_took_are_still_taken():
    class Pair:
        def __getitem__(self, index):
            return [SOURCE, MINER][index]

    assert corehill.battle(Pair(), jobs=4 / 2, **SHORT) == corehill.battle([SOURCE, MINER], **SHORT)
    assert (
        corehill.evolve([MINER], against=[SOURCE], candidates=2e0, on_update=False, settings=SHORT).tried == 2
    )
    with pytest.raises(InputError, match="`seed` cannot be of type float"):
        corehill.new_match([MINER] * 2, seed=0.5)
    with pytest.raises(TypeError, match=r"assemble\(\) got an unexpected keyword"):
        corehill.assemble(MINER, gam="cores")


def test_a_generator_may_fill_one_pairing_again():
    rivals = [corehill.assemble(rival).code for rival in ("ISC !1", "ISC !2")]

    def pairings():
        pairing = [MINER, bytearray()]
        for rival in rivals:
            pairing[1][:] = rival
            yield pairing

    results = corehill.play_pairings(pairings(), **SHORT)
    assert results == corehill.play_pairings([(MINER, rival) for rival in rivals], **SHORT)
    assert results[0] != results[1]


def test_a_file_name_with_a_space_is_not_assembled():
    with pytest.raises(InputError, match=r"Write Path\('my best.core'\)"):
        corehill.new_match(["my best.core", MINER])
    with pytest.raises(InputError, match="Cannot read my best"):
        corehill.spar(MINER, against=["my best.core"])
    assert corehill.assemble("ISC !1 ; from best.core").ok


def test_no_argument_of_a_wrong_type_is_a_type_error(server):
    client = server.client()
    calls = [getattr(corehill, name) for name in corehill.__all__ if name.islower()]
    calls += [Client, *(getattr(client, name) for name in vars(Client) if name[0] != "_")]
    usual = {
        "warriors": [MINER] * 2,
        "pairings": [],
        "matches": [],
        "entry": 1,
        "match": 1,
        "look": lambda: 1,
    }
    for call in calls:
        parameters = inspect.signature(call).parameters
        required = [name for name, one in parameters.items() if one.default is one.empty and name != "named"]
        for name in parameters.keys() - {"named", "tune", "skip_bad", "rank"}:
            arguments = {key: usual.get(key, "NOP") for key in required} | {name: object()}
            # A method may have no use for an argument, as a channel has none for `tick`.
            with (suppress if inspect.ismethod(call) else pytest.raises)((InputError, Refusal)):
                call(**arguments)


def test_every_bad_pairing_is_named_before_any_is_played(monkeypatch):
    pairings = [
        (MINER, SOURCE),
        ("ISK !1", MINER),
        (SOURCE, MINER),
        (MINER, b"odd"),
        (MINER, None),
        [MINER] * 99,
    ]
    results = corehill.play_pairings(iter(pairings), skip_bad=True, **SHORT)
    assert [results[0], results[2]] == corehill.play_pairings(pairings[0:3:2], **SHORT)
    assert [index for index, one in enumerate(results) if isinstance(one, InputError)] == [1, 3, 4, 5]

    monkeypatch.setattr("corehill.local.battles.play_many", lambda *_: pytest.fail("It played."))
    with pytest.raises(
        SourceError, match=r"(?s)4 of 6 .*skip_bad.*pairings\[1\]: source:1.*pairings\[5\]"
    ) as caught:
        corehill.play_pairings(pairings, **SHORT)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (list(error.bad_pairings), error.diagnostics[0].line) == ([1, 3, 4, 5], 1)
        assert str(error) == str(caught.value)
    with pytest.raises(InputError, match=r"^Unknown key `budgit`"):
        corehill.play_pairings(pairings, skip_bad=True, budgit=1)
