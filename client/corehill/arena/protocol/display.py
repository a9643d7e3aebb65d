from corehill_arena.protocol.display import *
