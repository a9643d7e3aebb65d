from corehill_arena.protocol.hosting import *
