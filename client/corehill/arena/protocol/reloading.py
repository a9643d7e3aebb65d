from corehill_arena.protocol.reloading import *
