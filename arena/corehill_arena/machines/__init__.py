"""The five bundled machines. Each implements `corehill_arena.game.Game`."""
