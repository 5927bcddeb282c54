"""Which workers a run has. Only the kind that is needed is imported, for a quick start."""

from certgen.runs.run import Run
from certgen.runs.workers import InProcess, Workers


def workers_of(run: Run) -> Workers:
    if run.options.scheduler is not None:
        from certgen.runs.cluster import Cluster

        return run.resources.get(Cluster, run.options.scheduler)
    if run.options.jobs > 1:
        from certgen.runs.processes import Processes

        return run.resources.get(Processes, run.options.jobs)
    return InProcess()
