from corehill_arena.protocol.analysis import *
