"""``stopwatch.py REPORT LIMIT COMMAND...`` runs a command, and writes its status, seconds and peak bytes to REPORT.

A process inherits the peak memory of the one that starts it, so measured commands are started from
this small one. The status is ``late`` if the command was killed after LIMIT seconds.
"""

import os
import signal
import sys
import time


def main(report: str, limit: str, *command: str) -> None:
    late = False

    def stop(*_: object) -> None:
        nonlocal late
        late = True
        os.kill(child, signal.SIGKILL)

    start = time.perf_counter()
    child = os.posix_spawnp(command[0], command, os.environ)
    for reason in (signal.SIGALRM, signal.SIGINT, signal.SIGTERM):
        signal.signal(reason, stop)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    with open(report, "w", encoding="utf-8") as file:
        print("late" if late else os.waitstatus_to_exitcode(status), seconds, peak, file=file)


if __name__ == "__main__":
    main(*sys.argv[1:])
