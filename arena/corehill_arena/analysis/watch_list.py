"""One debugger's watchpoints, on any machine."""

from collections.abc import Iterable, Sequence

from corehill_arena.game import Solo
from corehill_arena.game.watchpoints import Target, Trigger, Watchable, Watchpoint
from corehill_arena.protocol.analysis import MAX_WATCHPOINTS
from corehill_arena.support.diagnostics import InputError


class WatchList:
    def __init__(self, solo: Solo, own: int, names: Sequence[str]) -> None:
        """`own` is the listing of whoever is debugging, and `names` are those of a battle's warriors."""
        self.targets: tuple[Target, ...] = ()
        self._own = own
        self._kinds = solo.watch_kinds() if isinstance(solo, Watchable) else {}
        others = [f"listing {index}" for index in range(len(solo.listings))]
        self._names = names if len(names) > 1 else [*others[:own], "your program", *others[own + 1 :]]

    @property
    def usages(self) -> list[str]:
        return [kind.usage for kind in self._kinds.values()]

    @property
    def chosen(self) -> list[Watchpoint]:
        return list(map(_shown, self.targets))

    def choose(self, texts: Iterable[str]) -> None:
        """In place of those that it had, unless it raises `InputError`."""
        targets = tuple(dict.fromkeys(map(self._read, texts)))
        if len(targets) > MAX_WATCHPOINTS:
            raise InputError(f"The limit is {MAX_WATCHPOINTS} watchpoints.", "Clear one first.")
        self.targets = targets

    def toggle(self, text: str) -> None:
        texts = [target.text for target in self.targets]
        self.choose([one for one in texts if one != text] if text in texts else [*texts, text])

    def offers(self, solo: Solo, place: int) -> list[Watchpoint]:
        texts = solo.watch_offers(place) if isinstance(solo, Watchable) else []
        return [_shown(self._read(text)) for text in texts]

    def triggers(self, solo: Solo) -> list[Trigger]:
        """Two watchpoints may see one event, which is told once."""
        found = solo.triggers(self.targets, self._names) if isinstance(solo, Watchable) else []
        return list(dict.fromkeys(found))

    def _read(self, text: str) -> Target:
        kind, _, where = (part.strip() for part in text.partition(":"))
        if not self._kinds:
            raise InputError("This machine's debugger has no watchpoints.", "Set a breakpoint instead.")
        if kind.lower() not in self._kinds:
            raise InputError(f"{text!r} is no watchpoint here.", f"This run has {', '.join(self.usages)}.")
        return self._kinds[kind.lower()].read(where, self._own)


def _shown(target: Target) -> Watchpoint:
    return Watchpoint(text=target.text, label=target.label)
