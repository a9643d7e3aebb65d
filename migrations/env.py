"""Alembic's entry point. `corehill_server.store.migrate` hands it an open transaction."""

from alembic import context

from corehill_server.store.schema import TABLES


def _is_ours(name: str | None, kind: str, _: object) -> bool:
    return not (kind == "table" and name and name.startswith("procrastinate_"))


context.configure(
    connection=context.config.attributes["connection"],
    target_metadata=TABLES,
    include_name=_is_ours,
    render_as_batch=True,
)
context.run_migrations()
