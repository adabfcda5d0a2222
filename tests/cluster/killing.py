"""A task for local workers, in a module of its own so that they import little."""

import os
import signal

from orchestration.review.weeks import solve_week


def die_in_week_2_of_the_status_quo(week):
    if (week.place.case.configuration, week.number) == ("status_quo", 2):
        os.kill(os.getpid(), signal.SIGKILL)
    return solve_week(week)
