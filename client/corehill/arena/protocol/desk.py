from corehill_arena.protocol.drafts import *
from corehill_arena.protocol.manual import *
from corehill_arena.protocol.news import *
