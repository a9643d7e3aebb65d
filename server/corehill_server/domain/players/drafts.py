"""A player's drafts, with their earlier versions. Nobody else can read them."""

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from corehill_arena.protocol.drafts import VERSIONS_KEPT, Draft, DraftInfo, DraftVersion, SaveDraft
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.source import normalise
from corehill_arena.support.text import MAX_NAME_LENGTH, one_line
from corehill_server.domain.leagues import catalogue
from corehill_server.store.database import Change
from corehill_server.store.draft_models import DraftText, StoredDraft
from corehill_server.store.models import Player
from corehill_server.support.limits import Limits, over_limit

_HIGHEST_FIRST_REVISION = 2**30


def listed(session: Session, player: Player, league: str | None) -> list[DraftInfo]:
    own = select(StoredDraft).where(StoredDraft.player_id == player.id)
    if league is not None:
        own = own.where(StoredDraft.league == league.lower())
    return [_info(draft) for draft in session.scalars(own.order_by(StoredDraft.saved_at.desc()))]


def read(session: Session, player: Player, key: str, revision: int | None) -> Draft:
    draft = _find(session, player, key)
    if draft is None:
        raise Refusal(ErrorCode.NOT_FOUND, "You have no such draft. List your drafts first.")
    texts = _texts(session, draft)
    text = next((one for one in texts if revision in (None, one.revision)), None)
    if text is None:
        kept = ", ".join(str(one.revision) for one in texts)
        raise Refusal(ErrorCode.NOT_FOUND, f"Version {revision} is not kept. Choose from {kept}.")
    versions = [
        DraftVersion(revision=one.revision, saved_at=one.saved_at, lines=one.lines) for one in texts[1:]
    ]
    return Draft(info=_info(draft), source=text.source, versions=versions)


def save(change: Change, player: Player, request: SaveDraft, limits: Limits) -> DraftInfo:
    session, source = change.session, normalise(request.source)
    draft = _find(session, player, request.key)
    texts = _texts(session, draft) if draft else []
    draft = draft or _create(change, player, request, limits)
    if not texts or texts[0].source != source:
        if texts and request.revision != draft.revision:
            raise Refusal(
                ErrorCode.CONFLICT, f"{draft.name} has been changed elsewhere. Save yours as a new draft."
            )
        for text in texts[VERSIONS_KEPT:] if request.keep else texts[:1]:
            session.delete(text)
        _add_text(change, draft, source)
        _make_room(session, player, limits.draft_bytes_per_player)
    if request.rename or not texts:
        draft.name = one_line(request.name, MAX_NAME_LENGTH) or draft.name
    return _info(draft)


def erase(session: Session, player: Player, key: str | None = None) -> None:
    """One draft, or with no key all of them."""
    going = select(StoredDraft.id).where(StoredDraft.player_id == player.id)
    ids = session.scalars(going if key is None else going.where(StoredDraft.key == key)).all()
    session.execute(delete(DraftText).where(DraftText.draft_id.in_(ids)))
    session.execute(delete(StoredDraft).where(StoredDraft.id.in_(ids)))


def _create(change: Change, player: Player, request: SaveDraft, limits: Limits) -> StoredDraft:
    session = change.session
    season = catalogue.find_season(session, request.league)
    task = catalogue.task_for_entry(session, season, request.task)
    if (
        session.scalar(select(func.count()).where(StoredDraft.player_id == player.id)) or 0
    ) >= limits.drafts_per_player:
        raise over_limit("drafts", limits.drafts_per_player, "Delete one first.")
    draft = StoredDraft(
        player_id=player.id,
        key=request.key,
        league=season.league,
        task=task.name if task else None,
        name="Draft",
        # A deleted draft that is saved again counts on, so that other editors stay out of date.
        revision=min(request.revision, _HIGHEST_FIRST_REVISION),
        saved_at=change.now,
    )
    session.add(draft)
    session.flush()
    for source in reversed(request.earlier):
        _add_text(change, draft, normalise(source))
    return draft


def _add_text(change: Change, draft: StoredDraft, source: str) -> None:
    draft.revision, draft.saved_at = draft.revision + 1, change.now
    change.session.add(
        DraftText(
            draft_id=draft.id,
            revision=draft.revision,
            source=source,
            stored_bytes=len(source.encode()),
            lines=len(source.splitlines()),
            saved_at=change.now,
        )
    )


def _make_room(session: Session, player: Player, quota: int) -> None:
    """Earlier versions go, oldest first. A present text never does."""
    own = StoredDraft.player_id == player.id
    excess = (
        session.scalar(select(func.sum(DraftText.stored_bytes)).join(StoredDraft).where(own)) or 0
    ) - quota
    earlier = select(DraftText).join(StoredDraft).where(own, DraftText.revision < StoredDraft.revision)
    for text in session.scalars(earlier.order_by(DraftText.saved_at)).all() if excess > 0 else []:
        if excess > 0:
            excess -= text.stored_bytes
            session.delete(text)
    if excess > 0:
        raise over_limit("bytes of drafts", quota, "Delete a draft first.")


def _find(session: Session, player: Player, key: str) -> StoredDraft | None:
    return session.scalar(
        select(StoredDraft).where(StoredDraft.player_id == player.id, StoredDraft.key == key)
    )


def _texts(session: Session, draft: StoredDraft) -> list[DraftText]:
    """The present one first."""
    own = select(DraftText).where(DraftText.draft_id == draft.id)
    return list(session.scalars(own.order_by(DraftText.revision.desc())))


def _info(draft: StoredDraft) -> DraftInfo:
    return DraftInfo(
        key=draft.key,
        league=draft.league,
        task=draft.task,
        name=draft.name,
        revision=draft.revision,
        saved_at=draft.saved_at,
    )
