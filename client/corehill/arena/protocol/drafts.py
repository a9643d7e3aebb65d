from corehill_arena.protocol.drafts import *
