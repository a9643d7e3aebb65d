from corehill_arena.protocol.pictures import *
