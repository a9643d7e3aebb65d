"""The public names of `corehill_arena`, at the paths that programs import them from."""
