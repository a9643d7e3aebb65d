"""How a program did, told the same way by `submit`, `status` and `test`."""

from collections.abc import Mapping
from decimal import Decimal
from math import ceil, hypot
from typing import NamedTuple, Self

from corehill.cli.failures import waiting_for
from corehill.cli.figures import in_percent, margin_cell, mean_cell
from corehill.cli.output import command_line, console, counted, say
from corehill.cli.tables import Columns, show_records
from corehill.network.client import Client
from corehill.network.compiling import mentioning_compilation
from corehill_arena.game import Verdict
from corehill_arena.protocol.messages import Progress
from corehill_arena.protocol.records import EntryDetail, MatchInfo, Report, Seat, Total, Waiting
from corehill_arena.support.labels import credit, labels, labels_by_entry
from corehill_arena.support.text import printable

NAMED_FILES = "(named files)"
"""Stands for the folder of opponents that were named one by one."""

_DEPARTURES = {
    "lowest": "falls off the hill",
    "player_limit": "makes way, as the weakest of its player's warriors",
    "age": "retires of old age",
}


class _Bout(NamedTuple):
    """One match, from one seat's side."""

    match: MatchInfo
    own: Seat

    @property
    def others(self) -> list[Seat]:
        return [seat for seat in self.match.seats if seat is not self.own]

    @property
    def against(self) -> tuple[tuple[str, str], ...]:
        return tuple((seat.name, seat.player) for seat in self.others)


def _mean(seat: Seat) -> float:
    """An older server sends only the rounded one."""
    return seat.exact_mean_score or seat.mean_score or 0


def _best_mean(seats: list[Seat]) -> Decimal | None:
    return max((mean_cell(_mean(seat)) for seat in seats if seat.mean_score is not None), default=None)


_BOUT_COLUMNS: Columns[_Bout] = {
    "Player": lambda bout: credit(bout.others[0]) if len(bout.others) == 1 else None,
    "Won": lambda bout: bout.own.wins,
    "Tied": lambda bout: bout.own.ties,
    "Lost": lambda bout: bout.own.losses,
    "Points": lambda bout: bout.own.points,
    "Margin": lambda bout: margin_cell(bout.own.margin),
    "Mean score": lambda bout: _best_mean([bout.own]),
    "Theirs": lambda bout: _best_mean(bout.others),
    "Match": lambda bout: bout.match.id if bout.own.entry is not None else None,
}
_FOLDER_COLUMNS: Columns[Total] = {
    "Folder": lambda total: total.folder or NAMED_FILES,
    "Matches": lambda total: total.matches,
    "Won": lambda total: total.wins,
    "Tied": lambda total: total.ties,
    "Lost": lambda total: total.losses,
    "Points": lambda total: total.points,
    "Margin": lambda total: margin_cell(total.margin),
}
_QUOTED_FOLDER_COLUMNS: Columns[Total] = {
    **{heading: _FOLDER_COLUMNS[heading] for heading in ("Folder", "Matches")},
    "Won %": lambda total: total.percent.wins if total.percent else None,
    "Lost %": lambda total: total.percent.losses if total.percent else None,
    "Tied %": lambda total: total.percent.ties if total.percent else None,
    "Score": lambda total: total.percent.score if total.percent else None,
    "Margin": lambda total: total.percent.margin if total.percent else None,
}


class ProgressBar:
    """On standard error, and only on a terminal."""

    def __init__(self, label: str, unit: str = "match") -> None:
        from rich import progress

        self._unit = unit
        screen = console(stderr=True)
        self._bar = progress.Progress(
            progress.SpinnerColumn(),
            progress.TextColumn("{task.description}", markup=False),
            progress.BarColumn(bar_width=24),
            progress.TextColumn("{task.fields[count]}", markup=False),
            console=screen,
            transient=True,
            disable=not screen.is_terminal,
        )
        self._task = self._bar.add_task(label, total=None, count="")

    def __enter__(self) -> Self:
        self._bar.start()
        return self

    def __exit__(self, *_: object) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def show(self, done: int, total: int, label: str | None = None) -> None:
        count = f"{done:,} of {counted(total, self._unit)}" if total else ""
        self._bar.update(self._task, completed=done, total=total or None, count=count, description=label)


class TrialBar(ProgressBar):
    """Also names each result as it comes, and the provisional rank."""

    def __init__(self) -> None:
        super().__init__("Playing")
        self._guess = self._latest = ""

    def tell(self, news: Progress) -> None:
        if news.seeding:
            self.show(news.done, news.total, "The hill is being seeded")
            return
        if news.report:
            self._guess = f"Provisionally {f'rank {news.report.rank}' if news.report.rank else 'no place'}. "
        for bout in _bouts(Report(rank=None, score=None, matches=[news.match]), None) if news.match else []:
            if bout.others and not bout.match.provisional:
                own, rival = bout.own, labels([bout.own, *bout.others])[1]
                self._latest = f"{own.wins}-{own.ties}-{own.losses} against {rival[:16]}"
        self.show(news.done, news.total, printable(self._guess + self._latest) or "Playing")


def await_entry(client: Client, entry: int, quiet: bool, **facts: object) -> EntryDetail:
    """Wait, showing the place in the queue and then the matches played. `facts` are for a failure's JSON."""
    with waiting_for(f"Entry {entry}", "status", entry, "--wait", **{**facts, "id": entry}):
        if quiet:
            return client.wait(entry)
        with ProgressBar("Waiting") as bar, mentioning_compilation(client):
            return client.wait(entry, lambda waiting: bar.show(waiting.done, waiting.total, place(waiting)))


def place(waiting: Waiting) -> str:
    return f"Queue position {waiting.position + 1}" + ("" if waiting.position else ", playing")


def show_bouts(report: Report, entry: int | None, earlier: Report | None = None) -> None:
    """The result against each opponent, and its change since an `earlier` trial. A trial has no `entry`."""
    before = {bout.against: bout.own for bout in _bouts(earlier, None)} if earlier else {}

    def change(bout: _Bout) -> str | None:
        if (old := before.get(bout.against)) is None:
            return None
        points, mean = (
            bout.own.points - old.points,
            mean_cell(_mean(bout.own) - _mean(old)),
        )
        return f"{points:+,} points, mean {mean:+,}" if points or mean else "none"

    label = labels_by_entry(seat for match in report.matches for seat in match.seats)

    def against(bout: _Bout) -> str:
        """A duel's opponent has its player in the next column."""
        return ", ".join(label[seat.entry] if len(bout.others) > 1 else seat.name for seat in bout.others)

    if bouts := _bouts(report, entry):
        show_records(bouts, {"Against": against, **_BOUT_COLUMNS, "Change": change})
        say()
    if report.folders:
        show_records(report.folders, _QUOTED_FOLDER_COLUMNS if report.folders[0].percent else _FOLDER_COLUMNS)
        say()
    if report.total:
        _show_total(report.total)


def _show_total(total: Total) -> None:
    if total.margin is not None:
        margin = f"± {ceil(total.margin):,} (95% margin)" if total.margin else "on any seed"
        say(f"Its matches gave {counted(total.points, 'point')} {margin}.")
    if total.percent:
        say(f"It {in_percent(total.percent)}")


def _bouts(report: Report, entry: int | None) -> list[_Bout]:
    return [
        _Bout(match, own)
        for match in report.matches
        if (own := next((seat for seat in match.seats if seat.entry == entry), None))
    ]


def show_change(report: Report, earlier: Report | None) -> None:
    if (
        earlier
        and earlier.score is not None
        and report.score is not None
        and earlier.ranking == report.ranking
    ):
        change = report.score - earlier.score
        place = "no place" if earlier.rank is None else f"rank {earlier.rank}"
        was = f", which had {place}" if report.standings else ""
        unit = "points" if report.ranking == "points" else f"in {report.ranking} score"
        say(f"That is {change:+,} {unit} since the last trial{was}.")
        if 0 < abs(change) < hypot(report.margin or 0, earlier.margin or 0):
            say("So small a change may be chance. `corehill compare OLD NEW` plays on until it can tell.")


def swap_for_last_trial(report: Report, *subject: object) -> Report | None:
    """The last trial of the same file against the same field. This one takes its place."""
    from corehill.local import cache

    key = repr(subject).encode(errors="replace")
    earlier: Report | None = cache.recall(key, Report)
    cache.keep(key, report)
    return earlier


def score_in_words(score: int, ranking: str) -> str:
    return counted(score, "point") if ranking == "points" else f"a {ranking} score of {score:,}"


def show_challenge(report: Report, name: str, entry: int | None, league: str) -> None:
    points = "" if report.score is None else f" with {score_in_words(report.score, report.ranking)}"
    if report.rank is not None:
        takes = "would take" if entry is None else "takes"
        crown = ": king of the hill" if report.took_crown else ""
        among = f" of {report.members or len(report.standings):,}" if report.standings else ""
        say(f"{name} {takes} rank {report.rank}{among} on {league}{points}{crown}.", "bold green")
        if king := report.tied_with:
            say(f"That ties for first. {king.name} by {credit(king)} is king, since a tie goes to the older.")
    elif not report.frozen:
        say(f"{name} {'would' if entry is None else 'does'} not place on {league}{points}.", "bold")
    for gone in report.departures:
        if gone.entry != entry or gone.reason not in ("lowest", "duplicate"):
            say(f"{gone.name} by {credit(gone)} {_DEPARTURES.get(gone.reason, 'leaves the hill')}.")
    for note in report.notes:
        say(note)


def show_pass(verdict: Verdict, task: str, par: Mapping[str, int], ranks: Mapping[str, int]) -> None:
    cases = f": all {counted(verdict.cases, 'case')}" if verdict.cases > 1 else ""
    say(f"Passed {task}{cases}.", "bold green")
    columns: Columns[str] = {
        "Board": lambda metric: metric,
        "Yours": verdict.metrics.get,
        "Par": par.get,
        "Rank": ranks.get,
    }
    show_records(list(verdict.metrics), columns)


def describe_failure(
    verdict: Verdict, task: str, file_words: list[str] | None, goal: int | None = None
) -> str:
    """`file_words` name the program to `debug`, if that can help. A mission has a `goal`, not cases."""
    if failure := verdict.failure:
        heading, options = f"Failed {task} at case {verdict.cases:,}.", failure.debug_options
        facts = {"input": failure.input, "expected": failure.expected, "got": failure.got}
    else:
        heading, options = f"Failed {task}.", ["--hole", task]
        facts = {
            key: f"{value:,}"
            for key, value in (verdict.metrics | {"goal": goal}).items()
            if value is not None
        }
    return "\n".join(
        [
            heading,
            *(f"  {label:<9} {value or '(nothing)'}" for label, value in facts.items()),
            *(
                [f"Debug it: {command_line('debug', *file_words, *options, local=True)}"]
                if file_words
                else []
            ),
        ]
    )
