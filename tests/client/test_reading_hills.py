"""Searching boards, matrices, rivals, authors and dumps, on an archive and on hills with a limit."""

import json
import zlib
from contextlib import closing
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from corehill import Refusal, requests
from corehill.network import dumping
from corehill_arena.competition.hills import manifest
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.file_names import file_name_of
from corehill_server.start.cli.credits import Credits, read_credits
from tests.support.archives import folder_of, mutants, nano_hill
from tests.support.commands import corehill, refused
from tests.support.operating import done, fetch, on, run
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill

pytestmark = pytest.mark.slow

SOURCES = mutants(34)
MEMBERS = 25
ODD_FILES = {
    "Crème.RED": ";name Crème brûlée\r\n;author Zoë\r\n".encode("utf-16"),
    "crème.red": b";name =1+1\n;author ada\n",
    "-rf.red": b";name NA\n;author '=SUM(A1)\n",
    "con.\xa0x.red": b';name a,"b"\n;author ../..\n',
}


def bare(source):
    return "\n".join(line for line in source.split("\n") if not line.startswith(";"))


def bring_in(server, league, folder):
    done("import", league, folder, "--wait", *on(server))


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    """`all` has 24 imported warriors and one of ada's. Tests that change a hill have their own."""
    folder = tmp_path_factory.mktemp("hills")
    leagues = {f"{name}.toml": nano_hill() for name in ("all", "again", "rude")}
    leagues["few.toml"] = nano_hill(places=4)
    leagues["sealed.toml"] = tiny_hill(sources="private")
    leagues["melee.toml"] = tiny_hill(seats=3)
    with closing(ServerProcess(folder / "data", leagues=leagues)) as server:
        server.start().files = folder_of(folder / "files", SOURCES[:20])
        for (name, head), source in zip(ODD_FILES.items(), SOURCES[20:], strict=False):
            body = bare(source).encode("utf-16")[2:] if name == "Crème.RED" else bare(source).encode()
            (server.files / name).write_bytes(head + body)
        bring_in(server, "all", server.files)
        bring_in(server, "few", folder_of(folder / "few", SOURCES[:7]))
        server.ada = server.player("ada")
        server.own = server.ada.wait(server.ada.submit(f";name Own\n{bare(SOURCES[24])}", "all").id).info.id
        for points in (1, 2, 3, 4):
            player = server.player(f"p{points}")
            for league in ("sealed", "melee"):
                player.wait(player.submit(scorer(points), league).id)
        yield server


@pytest.fixture
def guest(hills, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", hills.address)
    return hills.client()


def tallies(client, league):
    cells = client.call(requests.GetMatrix(league=league)).cells
    counts = [[(one.wins, one.ties, one.losses) if one else (0, 0, 0) for one in row] for row in cells]
    return np.array(counts).transpose(2, 0, 1)


@pytest.mark.parametrize("by", [None, "balanced"])
def test_pages_and_searches_are_parts_of_the_whole_board(hills, guest, by):
    board = guest.leaderboard("all", by=by)
    assert len(board) == MEMBERS == guest.call(requests.GetLeague(league="all")).members
    assert [line.score for line in board] == sorted((line.score for line in board), reverse=True)
    assert [
        line for at in range(0, 28, 7) for line in guest.leaderboard("all", by=by, offset=at, limit=7)
    ] == board

    def found(**asked):
        lines = guest.leaderboard("all", by=by, **asked)
        assert lines == [line for line in board if line in lines]
        return [line.name for line in lines]

    assert found(search="BRULEE zoe") == ["Crème brûlée"]
    assert (sorted(found(search="ada")), found(player="ADA")) == (["=1+1", "Own"], ["Own"])
    assert found(search="mutant", offset=3, limit=2) == found(search="mutant")[3:5]
    assert found(search="%") == found(player="nobody") == found(offset=MEMBERS) == []
    for line in board:
        assert line.entry in [seat.entry for seat in guest.match(line.match).info.seats]


def test_a_board_that_changes_between_pages_is_read_again(guest, monkeypatch):
    whole, call, pages = guest.leaderboard("all"), guest.call, []

    def joined_after_the_first_page(request):
        pages.append(request)
        return whole[1 : 1 + request.limit] if len(pages) == 1 else call(request)

    monkeypatch.setattr("corehill.network.paging.MAX_PAGE", 10)
    assert guest.leaderboard("all", offset=2, limit=20) == whole[2:22]
    monkeypatch.setattr(guest, "call", joined_after_the_first_page)
    assert guest.leaderboard("all") == whole


def test_the_route_and_the_command_search_too(hills, guest):
    status, body = fetch(f"{hills.url}/api/leagues/all/leaderboard?search=zo%C3%AB")
    assert (status, [(one["player"], one["author"]) for one in json.loads(body)]) == (200, [("house", "Zoë")])
    assert "not logged in" in refused("leaderboard", "all", "--mine")
    corehill("login", "ada", "--password-stdin", stdin=PASSWORD.encode())
    assert [line["name"] for line in corehill("leaderboard", "all", "--mine", "--json").json] == ["Own"]
    assert "No line matches" in corehill("leaderboard", "all", "--mine", "--search", "zoe").out


def test_the_commands_show_a_part_of_a_large_hill(guest, monkeypatch):
    monkeypatch.setattr("corehill.cli.boards._LINES_SHOWN", 10)
    page = corehill("leaderboard", "all", "--offset", 10).out
    assert "lines 11 to 20 of 25. Use --offset 20" in page
    assert "the leader" not in page
    assert len(corehill("leaderboard", "all", "--json").json) == MEMBERS
    shown = corehill("matrix", "all")
    assert "lines 1 to 15 of 25" in shown.out
    corehill(*shown.suggestion("Save every pair"))
    rivals = corehill(*shown.suggestion("One warrior's best and worst"))
    assert "It plays most like" in rivals.out
    assert guest.match(int(rivals.suggestion("Watch its worst duel")[1])).info.league == "all"
    whole, part = (
        corehill("matrix", "all", "--json", *more).json for more in ([], ["--offset=5", "--limit=3"])
    )
    assert part["cells"] == [row[5:8] for row in whole["cells"][5:8]]


@pytest.mark.parametrize("league", ["all", "few", "melee"])
def test_a_block_and_a_dump_have_the_matrixs_numbers(hills, guest, league, monkeypatch):
    ids, expected = [line.entry for line in guest.leaderboard(league)], tallies(guest, league)
    stranger = guest.leaderboard("sealed")[0].entry
    block = guest.call(requests.GetMatrixBlock(league=league, rows=[ids[2], stranger, ids[0]], columns=ids))
    counts = np.frombuffer(zlib.decompress(block.counts), "<u4").reshape(3, 3, -1)
    assert expected.any()
    assert (counts[:, [0, 2]] == expected[:, [2, 0]]).all()
    assert not counts[:, 1].any()

    monkeypatch.setattr(dumping, "BLOCK_SIDE", 10)
    progress = []
    guest.dump(league, "saved", on_progress=lambda *counts: progress.append(counts))
    assert progress[-1][0] == progress[-1][1]
    for name, numbers in zip(("wins", "ties"), expected, strict=False):
        table = pd.read_csv(f"saved/{name}.csv", index_col="entry").rename(columns=int)
        assert list(table.index) == list(table.columns) == ids
        assert (table.to_numpy() == numbers).all()


@pytest.mark.parametrize("league", ["all", "few"])
def test_rivals_follow_the_manuals_formulas(guest, league):
    board, counts = guest.leaderboard(league), tallies(guest, league)
    rivals, others = guest.rivals(board[1].entry, limit=50), [0, *range(2, len(board))]
    margins = [one.duel.wins - one.duel.losses for one in [*rivals.best, *reversed(rivals.worst)]]
    assert margins == sorted((counts[0, 1, at] - counts[2, 1, at] for at in others), reverse=True)

    def likeness(other):
        thirds = [at for at in others if at != other]
        own, theirs = counts[:, 1, thirds], counts[:, other, thirds]
        return pytest.approx(100 * np.minimum(own, theirs).sum() / own.sum(), abs=0.051)

    assert {one.warrior.entry: one.likeness for one in rivals.alike} == {
        board[at].entry: likeness(at) for at in others
    }
    assert [one.likeness for one in rivals.alike] == sorted(
        (one.likeness for one in rivals.alike), reverse=True
    )
    seats = {seat.entry: seat for seat in guest.match(rivals.worst[0].duel.match).info.seats}
    assert seats[rivals.worst[0].warrior.entry].wins == rivals.worst[0].duel.losses


def test_a_warrior_that_has_left_meets_present_members_and_a_melee_has_no_rivals(guest):
    members = {line.entry for line in guest.leaderboard("few")}
    left = next(one.id for one in guest.call(requests.ListEntries(league="few")) if one.id not in members)
    rivals = guest.rivals(left)
    assert {*()} < {one.warrior.entry for one in [*rivals.best, *rivals.worst, *rivals.alike]} <= members
    assert "Only a hill of duels" in corehill("rivals", guest.leaderboard("melee")[0].entry).out


def test_an_author_is_never_the_player_of_that_name(hills, guest):
    [theirs] = guest.author("ada").warriors[-1:]
    assert (theirs.name, theirs.player, theirs.imported) == ("=1+1", "house", True)
    assert [one.id for one in guest.call(requests.GetProfile(player="ada")).warriors] == [hills.own]
    assert {one.league for one in guest.call(requests.GetProfile(player="house")).warriors} == {"few"}
    match = guest.leaderboard("all", search="=1+1")[0].match
    for words in (
        ["status", theirs.id],
        ["history", "all", "--limit=30"],
        ["match", match],
        ["leaderboard", "all"],
    ):
        assert "ada (imported)" in corehill(*words).out
    assert guest.entry(theirs.id).report.members < guest.entry(hills.own).report.members == MEMBERS
    assert guest.author("ZOE").name == "Zoë"
    assert "Did you mean Breeder" in refused("author", "Breder 1")
    shown = corehill("author", "Breeder 1")
    assert "On all: 3 warriors" in shown.out
    corehill(*shown.suggestion("Read the first"))


def test_source_saves_an_imported_file_as_it_came(hills, guest):
    corehill("source", "Crème brûlée", "--league", "all", "-o", ".")
    assert Path("Crème.RED").read_bytes() == (hills.files / "Crème.RED").read_bytes()
    corehill("source", hills.own, "-o", ".")
    assert Path("own.red").read_text() == guest.source(hills.own)


def test_hiding_an_author_leaves_their_name_nowhere(hills, guest, tmp_path):
    folder = folder_of(tmp_path / "rude", [f";author Rudeword\n{bare(one)}" for one in SOURCES[25:29]])
    (folder / "w0000.red").rename(folder / "Rudeword.red")
    bring_in(hills, "rude", folder)
    ids = [one.id for one in guest.author("Rudeword").warriors]
    match = guest.leaderboard("rude")[0].match
    done("disqualify", ids[0], "--yes", *on(hills))
    assert guest.author("Rudeword").total == 3
    assert guest.history("rude")[0].author == ""
    assert "hidden too: 3" in done("hide-entry", ids[1], "--same-author", *on(hills))
    with pytest.raises(Refusal, match="No imported warrior is by"):
        guest.author("Rudeword")
    guest.dump("rude", "saved")
    saved = [(file.name, file.read_bytes()) for file in Path("saved").iterdir()]
    seen = [saved, guest.history("rude"), guest.match(match), guest.entry(ids[1]), guest.rivals(ids[1])]
    assert len(saved) == 6
    assert "rudeword" not in repr([*seen, guest.call(requests.GetFiles(entries=ids))]).lower()
    assert "is not one" in run("hide-entry", hills.own, "--same-author", *on(hills)).err


def test_a_round_trip_keeps_names_bytes_authors_and_dates(hills, guest):
    def saved(league):
        assert corehill("dump", league, "-o", league, "--json").json["sources"] == MEMBERS
        table = pd.read_csv(f"{league}/warriors.csv", keep_default_na=False)
        assert len({name.casefold() for name in table.file}) == MEMBERS
        return {
            manifest.unescaped(row.original_file or row.file): (
                row.name,
                row.author,
                row.date,
                Path(league, row.file).read_bytes(),
            )
            for row in table.itertuples()
        }

    first = saved("all")
    assert {file.name: file.read_bytes() for file in hills.files.iterdir()}.items() <= {
        name: row[3] for name, row in first.items()
    }.items()
    assert (first["crème.red"][0], first["-rf.red"][1], first["own.red"][1]) == ("'=1+1", "''=SUM(A1)", "ada")
    listed = Path("all/warriors.csv")
    listed.write_text(listed.read_text().replace(first["own.red"][2], "2004-05-31T18:00:00Z"))
    bring_in(hills, "again", "all")
    old = {name: row[2] for name, row in first.items()}
    dates = {name: "2004-05-31T18:00:00Z" if date == old["own.red"] else date for name, date in old.items()}
    assert saved("again") == {name: (*row[:2], dates[name], row[3]) for name, row in first.items()}
    assert guest.author("'=SUM(A1)").total == 2


def test_a_dump_has_no_private_source_even_for_its_owner(guest):
    corehill("login", "p1", "--password-stdin", stdin=PASSWORD.encode())
    assert "Left out: 4 private sources" in corehill("dump", "sealed", "-o", "saved").out
    assert sorted(file.name for file in Path("saved").iterdir()) == ["ties.csv", "warriors.csv", "wins.csv"]


def test_a_folder_loses_nothing(guest):
    Path("saved").mkdir()
    Path("saved/notes.txt").write_text("mine")
    corehill("dump", "few", "-o", "saved")
    Path("saved/ties.csv").unlink()
    corehill("dump", "few", "-o", "saved")
    before = {file: file.read_bytes() for file in Path("saved").iterdir()}
    assert "nothing was saved" in refused("dump", "all", "-o", "saved")
    assert {file: file.read_bytes() for file in Path("saved").iterdir()} == before
    assert len(before) == 8
    assert "is not a folder" in refused("dump", "few", "-o", "saved/notes.txt")


def test_a_dump_waits_out_a_rate_limit(tmp_path, monkeypatch):
    limits = {"requests_per_minute": 120, "loopback_allowance": 1}
    with closing(
        ServerProcess(tmp_path / "data", leagues={"tiny.toml": tiny_hill()}, limits=limits)
    ) as server:
        client = server.start().client()
        with pytest.raises(Refusal):  # noqa: PT012
            while True:
                client.call(requests.GetLeague(league="tiny"))
        assert client.dump("tiny", "saved").warriors == 0


@pytest.mark.parametrize(
    ("given", "safe"),
    [
        ("Imp 2.RED.txt", "Imp 2.RED.txt"),
        ("../../.profile", "_.._.._.profile.red"),
        ("C:\\x.red", "C__x.red"),
        ("nul.red", "_nul.red"),
        ("a\x1b[2J\u202e.red", "a_[2J_.red"),
        ("wins.csv", "wins.csv.red"),
        ("é" * 200 + ".red", "é" * 90 + ".red"),
        ("", "my-imp.red"),
    ],
)
def test_a_file_name_is_safe(given, safe):
    assert file_name_of(given, "My Imp!", [".red"]) == safe


def test_a_manifest_may_come_from_a_spreadsheet(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "warriors.csv").write_bytes(text.encode(encoding))
        return read_credits(tmp_path, datetime.fromisoformat("2020-01-01T00:00Z").timestamp())

    expected = {"a.red": Credits(author="Zoë, Z", date=86400)}
    assert read("Date; File ;Author\r\n1970-01-02;a.red;Zoë, Z\r\n", "utf-8-sig") == expected
    for text, cause in {
        "name\nImp": "no column `file`",
        "file,date\na.red,01/02/2004": "csv:2: '01/02/2004' is not a date",
        "file,date\na.red,2021-01-01": "in the future",
    }.items():
        with pytest.raises(InputError, match=cause):
            read(text)
