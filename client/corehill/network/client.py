"""The Python client, for bots, evolvers and the `corehill` command. See `docs/bots/python.md`."""

import contextlib
import os
import socket
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self, TypeVar

from msgspec import structs

from corehill.network import dumping
from corehill.network.address import Address, ServerUnreachable, WebAddress
from corehill.network.connection import OnProgress, OnUpdate
from corehill.network.inbox import View
from corehill.network.paging import whole_board
from corehill.network.session import Session
from corehill.network.streams import Stream
from corehill.network.tokens import load_token
from corehill_arena.competition.hills.newcomers import main_league
from corehill_arena.competition.league_marks import mark_of, may_have_mark, require_hill
from corehill_arena.game.programs import Warrior, program_of
from corehill_arena.game.registry import game_name_of, game_named
from corehill_arena.protocol import analysis, boards, contests, recovery, requests
from corehill_arena.protocol.clips import Clip, ClipFile, GetClip
from corehill_arena.protocol.drafts import Draft, DraftInfo, GetDraft, ListDrafts, SaveDraft
from corehill_arena.protocol.messages import MAX_PAGE, ErrorCode, Refusal
from corehill_arena.protocol.news import ListNews, MarkNewsRead, NewsItem
from corehill_arena.protocol.records import (
    EntryDetail,
    HillEvent,
    LeagueInfo,
    Login,
    MatchDetail,
    Receipt,
    Report,
    SiteInfo,
    Standing,
    Waiting,
)
from corehill_arena.protocol.site import GetSite, GetSitePage, SitePageName
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.arguments import checks_arguments
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line

__all__ = ["Client", "Refusal", "ServerUnreachable", "Stream", "View"]

R = TypeVar("R")

# A change is announced at once. Asking again now and then covers a queue that moves unannounced.
_RECHECK_SECONDS = 2.0


class Client(Session):
    """A blocking connection to a server, which reconnects by itself.

    `server` is the address of any of its web pages, or `host:port`, or `tls://host:port`. By default it is
    COREHILL_SERVER, or else this computer.
    After a lost connection it keeps trying for `patience` seconds, then raises `ServerUnreachable`.
    """

    @classmethod
    @checks_arguments
    def from_saved_login(cls, server: str | None = None) -> Self:
        """A client that is logged in as the `corehill` command is, if it is."""
        given = Address.parse(server)
        client = cls(server, load_token(given))
        # After a redirect to HTTPS, logins are saved under the new address.
        if client.address != given and (token := load_token(client.address)):
            client.close()
            return cls(str(client.address), token)
        return client

    def register(self, name: str, password: str, join_code: str = "") -> Login:
        """Create an account and log in. `Client(token=login.token)` logs in again without the password."""
        return self.call(requests.Register(name=name, password=password, label=_label(), join_code=join_code))

    def login(self, name: str, password: str) -> Login:
        return self.call(requests.LogIn(name=name, password=password, label=_label()))

    def make_recovery_codes(self, password: str) -> list[str]:
        """New codes, in place of this player's old ones. They cannot be read again."""
        return self.call(recovery.MakeRecoveryCodes(password=password))

    def use_recovery_code(self, name: str, code: str, password: str) -> Login:
        """Set a new `password`, end the player's other logins, and log in."""
        return self.call(recovery.UseRecoveryCode(name=name, code=code, password=password, label=_label()))

    @checks_arguments
    def use_reset_link(self, link: str, password: str) -> Login:
        """As `use_recovery_code`, with a reset link of this server's, or its key."""
        key = recovery.split_link(link)[1] if "/" in link else link
        return self.call(recovery.UseResetLink(key=key, password=password, label=_label()))

    def delete_account(self, password: str) -> None:
        """Erase this player's name and programs, for good, and log out."""
        self.call(requests.DeleteAccount(password=password))

    def site(self) -> SiteInfo:
        """The server's name and contact, and which pages of its own it has."""
        return self.call(GetSite())

    def site_page(self, page: SitePageName) -> str | None:
        """The server's `welcome`, `rules` or `privacy` notice in Markdown, or None if it has none."""
        return self.call(GetSitePage(page=page)).markdown if page in self.site().pages else None

    def leagues(self) -> list[LeagueInfo]:
        return self.call(requests.ListLeagues())

    def main_league(self, game: str | None = None) -> str:
        """What is meant where no league is named: `standard`, or else the first hill, or else any league."""
        leagues = [one for one in self.leagues() if game in (None, one.game)]
        return main_league([one.name for one in leagues if one.hill] or [one.name for one in leagues])

    @checks_arguments
    def leaderboard(
        self,
        league: str | None = None,
        hole: str | None = None,
        by: str | None = None,
        season: int | None = None,
        limit: int | None = None,
        *,
        search: str = "",
        player: str | None = None,
        offset: int = 0,
    ) -> list[Standing]:
        """A whole board, or its first `limit` lines, best first.

        A hole's is `by` `size` or `steps`, and a hill's by `points`, `recursive` or `balanced`.
        `search` and `player` choose among the lines, and `offset` then skips so many.
        """
        league = self.main_league() if league is None else league
        asked = requests.GetLeaderboard(
            league=league, task=hole, metric=by, season=season, search=search, player=player, offset=offset
        )
        return whole_board(self.call, asked, limit)

    @checks_arguments
    def rivals(self, entry: int, limit: int = 5) -> boards.Rivals:
        """A warrior's `best` and `worst` opponents on its hill today, and those most `alike` in results."""
        return self.call(boards.GetRivals(entry=entry, limit=limit))

    @checks_arguments
    def author(self, name: str, limit: int | None = None) -> boards.Author:
        """The author of some imported warriors, with all of their `warriors` or the best `limit`."""
        found = self.call(boards.GetAuthor(name=name, limit=MAX_PAGE))
        for offset in range(MAX_PAGE, found.total if limit is None else min(limit, found.total), MAX_PAGE):
            found.warriors.extend(
                self.call(boards.GetAuthor(name=name, offset=offset, limit=MAX_PAGE)).warriors
            )
        return structs.replace(found, warriors=found.warriors[:limit])

    @checks_arguments
    def dump(
        self,
        league: str,
        folder: str | os.PathLike[str],
        season: int | None = None,
        on_progress: OnProgress | None = None,
    ) -> dumping.Dump:
        """Save a hill's public sources, `warriors.csv`, `wins.csv` and `ties.csv`. It overwrites nothing."""
        return dumping.dump(self, league, Path(folder), season, on_progress or (lambda *_: None))

    @checks_arguments
    def history(
        self,
        league: str | None = None,
        *,
        after: int | None = None,
        season: int | None = None,
        limit: int | None = None,
    ) -> list[HillEvent]:
        """A hill's events, newest first. With `after`, those since that id in any season, oldest first."""
        events: list[HillEvent] = []
        league, before = self.main_league() if league is None else league, None
        while (size := MAX_PAGE if limit is None else min(MAX_PAGE, limit - len(events))) > 0:
            page = self.call(
                requests.ListHistory(league=league, season=season, before=before, after=after, limit=size)
            )
            events += page
            if len(page) < size:
                break
            if after is None:
                before, season = page[-1].id, season or page[-1].season
            else:
                after = page[-1].id
        return events

    @checks_arguments
    def submit(
        self,
        source: Warrior,
        league: str | None = None,
        hole: str | None = None,
        name: str = "",
        *,
        key: str | None = None,
    ) -> Receipt:
        """Enter a program, exactly once for each `key`. `name` is used where the source has no name."""
        text, league, name = self._to_send(source, league, name)
        key = key or os.urandom(16).hex()
        try:
            return self.call(requests.Submit(league=league, source=text, key=key, task=hole, name=name))
        except ServerUnreachable as error:
            error.key = key
            if error.unanswered:
                error.advise(f"It may have been entered. To be sure, submit it again with key={key!r}.")
            raise

    @checks_arguments
    def hill_named_by(self, source: str, game: str | None = None) -> str | None:
        """The hill that a line such as `;redcode-94nop` asks for."""
        for machine in self.call(requests.ListGames()) if may_have_mark(source) else []:
            if game in (None, machine.name) and (mark := mark_of(source, machine.language)):
                return require_hill(
                    mark, [one.name for one in self.leagues() if one.hill and one.game == machine.name]
                )
        return None

    @checks_arguments
    def wait(
        self, entry: int, on_waiting: Callable[[Waiting], None] | None = None, timeout: float | None = None
    ) -> EntryDetail:
        """The entry once it has been played. Raises `TimeoutError` after `timeout` seconds."""

        def played() -> EntryDetail | None:
            detail = self.entry(entry)
            if on_waiting and detail.waiting:
                on_waiting(detail.waiting)
            return None if detail.info.status == EntryStatus.WAITING else detail

        try:
            return self.until(f"entry:{entry}", played, timeout)
        except ServerUnreachable as error:
            error.entry = entry
            error.advise(
                f"Entry {entry} is kept, so do not submit it again. Ask after it with wait({entry})."
            )
            raise

    @checks_arguments
    def test(
        self,
        source: Warrior,
        league: str | None = None,
        hole: str | None = None,
        name: str = "",
        opponents: Sequence[int] = (),
        on_progress: OnProgress | None = None,
        on_update: OnUpdate | None = None,
    ) -> Report:
        """How a program would do, on the whole hill or against some entries. It changes nothing.

        `on_update` is given each match's result as it comes, and a provisional report before the exact one.
        """
        live = on_update is not None and self.welcome.workbench
        text, league, name = self._to_send(source, league, name)
        trial = requests.Trial(
            league=league, source=text, task=hole, name=name, opponents=list(opponents), live=live
        )
        return self.call(trial, on_progress, on_update)

    def explain(self, match: int, seat: int = 0, round: int | None = None) -> analysis.Explanation:
        """Where the energy of a stored battle went. Seats and rounds count from 0."""
        return self.call(analysis.ExplainMatch(match=match, seat=seat, round=round))

    @checks_arguments
    def export(
        self,
        match: int,
        file: str | os.PathLike[str] | None = None,
        *,
        round: int | None = None,
        tick: int | None = None,
    ) -> Clip:
        """A round of a stored match as a `.gif`, `.png` or `.html` file. Without a `file`, it is a GIF.

        `round` counts from 0, and is by default the most closely fought. `tick` is the moment for a `.png`.
        """
        target = ClipFile(file, tick)
        return target.write(self.call(GetClip(match=match, format=target.format, round=round, tick=tick)))

    def drafts(self, league: str | None = None) -> list[DraftInfo]:
        return self.call(ListDrafts(league=league))

    def draft(self, key: str, revision: int | None = None) -> Draft:
        return self.call(GetDraft(key=key, revision=revision))

    @checks_arguments
    def save_draft(
        self, source: Warrior, name: str, league: str | None = None, hole: str | None = None
    ) -> DraftInfo:
        """Store a private draft. One of that name for the same hill or hole becomes its earlier version."""
        text, league, _ = self._to_send(source, league, name)
        place = (hole and hole.lower(), one_line(name, MAX_NAME_LENGTH))
        old = next((one for one in self.drafts(league) if (one.task, one.name) == place), None)
        key, revision = (old.key, old.revision) if old else (os.urandom(8).hex(), 0)
        return self.call(
            SaveDraft(key=key, league=league, task=hole, name=name, source=text, revision=revision, keep=True)
        )

    def news(self, limit: int = 50) -> list[NewsItem]:
        """What others' entries have done to this player's, newest first. It then counts as read."""
        items = self.call(ListNews(limit=limit))
        if any(item.unread for item in items):
            self.call(MarkNewsRead(through=items[0].id))
        return items

    def entry(self, entry: int) -> EntryDetail:
        return self.call(requests.GetEntry(entry=entry))

    def source(self, entry: int) -> str:
        """The source text of a warrior, or of a solution that this player has equalled."""
        detail = self.entry(entry)
        if detail.source is None:
            when = (
                "It shows once it is opened"
                if detail.info.private
                else "A solution shows once you have done as well"
            )
            raise Refusal(ErrorCode.FORBIDDEN, f"The source of entry {entry} is private. {when}.")
        return detail.source

    def open_source(self, entry: int) -> None:
        """Let everyone read a private source of this player's, for good."""
        self.call(requests.OpenSource(entry=entry))

    def contest(self, name: str) -> contests.Contest:
        """A contest, with the leagues to submit to in its `parts`, and its overall `standings`."""
        return self.call(contests.GetContest(contest=name))

    def retire(self, entry: int) -> None:
        self.call(requests.Retire(entry=entry))

    def match(self, match: int) -> MatchDetail:
        return self.call(requests.GetMatch(match=match))

    def match_url(self, match: int) -> str | None:
        """The address of its page. A server older than 0.3 does not tell where its pages are."""
        welcome, address = self.welcome, self.address
        own = (
            address
            if address.web
            else welcome.web_port and WebAddress(address.host, welcome.web_port, welcome.tls)
        )
        site = welcome.public_url or own
        return f"{site}/matches/{match}" if site else None

    def watch(
        self,
        match: int | None = None,
        *,
        channel: str = "main",
        round: int = 0,
        tick: int = 0,
        paused: bool = False,
        speed: float = 1.0,
        trial: bool = False,
        input: str | None = None,
        seed: int | None = None,
    ) -> Stream:
        """A replay of `match` that is one's own to control, or without one the shared live `channel`.

        With `input`, a hole's solution runs on that in place of the examples.
        """
        if match is None:
            return Stream(self, requests.WatchChannel(channel=channel))
        return Stream(
            self,
            requests.WatchMatch(
                match=match,
                trial=trial,
                round=round,
                tick=tick,
                paused=paused,
                speed=speed,
                input=input,
                seed=seed,
            ),
        )

    @checks_arguments
    def until(self, topic: str, look: Callable[[], R | None], timeout: float | None = None) -> R:
        """Call `look` now and whenever `topic` changes, until it gives something other than None."""
        deadline = time.monotonic() + (float("inf") if timeout is None else timeout)
        subscribed_before = topic in self._topics
        self.call(requests.Subscribe(topic=topic))
        try:
            while (found := _unless_busy(look)) is None:
                left = deadline - time.monotonic()
                if left <= 0:
                    raise TimeoutError(
                        f"Still waiting for {topic} after {timeout:g} seconds. Nothing is lost: wait again."
                    )
                self._wait_for(lambda: self._inbox.take_change(topic), min(left, _RECHECK_SECONDS))
            return found
        finally:
            if not subscribed_before:
                self._unsubscribe(topic)

    def _to_send(self, warrior: Warrior, league: str | None, name: str) -> tuple[str, str, str]:
        """Its source, its league and its name. Only code alone needs its machine on this computer."""
        program = program_of(warrior)
        likely = program.game or (game_name_of(program.path) if program.path and not league else None)
        league = league or self.hill_named_by(program.text or "") or self.main_league(likely)
        text = program.text
        if text is None or program.game:
            info = self.call(requests.GetLeague(league=league))
            program = program_of(warrior, info.game)
            program.check_game(info.game)
            if (text := program.text) is None:
                game = game_named(info.game)
                text = program.source_for(game, game.assembly_settings(info.settings))
        return text, league, name or one_line(program.name, MAX_NAME_LENGTH)

    def _unsubscribe(self, topic: str) -> None:
        self._topics.discard(topic)
        if self.connected:
            with contextlib.suppress(ServerUnreachable, Refusal):
                self.call(requests.Unsubscribe(topic=topic))
        with self._inbox.arrived:
            self._inbox.take_change(topic)


def _unless_busy(look: Callable[[], R | None]) -> R | None:
    """A server that is busy, or whose database is away, still has the work, so the wait goes on."""
    try:
        return look()
    except Refusal as refusal:
        if refusal.code not in (ErrorCode.UNAVAILABLE, ErrorCode.LIMIT):
            raise
        return None


def _label() -> str:
    return one_line(socket.gethostname(), 40)
