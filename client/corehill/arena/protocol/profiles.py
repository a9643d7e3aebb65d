from corehill_arena.protocol.profiles import *
