import os
import time

from steps import around


def patient_search(run):
    """Waits on the cluster, so that the campaign lasts long enough to lose a node."""
    time.sleep(0 if os.environ.get("NO_WAITING") else 4)
    for _ in run.iterations():
        run.evaluate(around(run))
