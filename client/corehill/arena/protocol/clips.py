from corehill_arena.protocol.clips import *
