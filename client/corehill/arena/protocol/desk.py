from corehill_arena.protocol.desk import *
