"""Alembic's entry point. `corehill.server.store.migrate` hands it an open transaction."""

from alembic import context

from corehill.server.store import tournament_models  # noqa: F401
from corehill.server.store.models import Base


def _is_ours(name: str | None, kind: str, _: object) -> bool:
    return not (kind == "table" and name and name.startswith("procrastinate_"))


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=Base.metadata,
    include_name=_is_ours,
    render_as_batch=True,
)
context.run_migrations()
