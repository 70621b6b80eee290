"""Imported by the server from which compute processes are copied, and by nothing else."""

import gc

from tilingviz.jobs.counting import load_counting
from tilingviz.jobs.picture import load_sampling
from tilingviz.jobs.worker import die_with_parent

die_with_parent()
gc.disable()  # it would only walk the modules, again and again
load_counting()
load_sampling()
gc.freeze()
gc.enable()
