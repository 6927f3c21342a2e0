"""``interface.py TASK PROGRAM SIZE`` times one use of the Python interface, and prints a sum of what it gave."""

import sys
import time

import godelpy
from benchmarks.data import items


def point_queries(program: godelpy.Program, size: int) -> tuple[int, float]:
    """The seconds are for one query."""
    program.add("Item", items(size))
    goal = "Item(number,_,quantity)"
    program.query(goal, {"number": 0}).count()
    start = time.perf_counter()
    total = sum(answer["quantity"] for number in range(size) for answer in program.query(goal, {"number": number}))
    return total, (time.perf_counter() - start) / size


def frame_in(program: godelpy.Program, size: int) -> tuple[int, float]:
    """The time includes a first query, so that no work is put off."""
    import pandas

    frame = pandas.DataFrame(items(size), columns=["number", "shelf", "quantity"])
    start = time.perf_counter()
    program.add("Item", frame)
    count = program.query("Item(number,shelf,quantity)").count()
    return count, time.perf_counter() - start


def frame_out(program: godelpy.Program, size: int) -> tuple[int, float]:
    frame_in(program, size)
    start = time.perf_counter()
    frame = program.query("Item(number,shelf,quantity)").to_pandas()
    seconds = time.perf_counter() - start
    return int(frame["quantity"].sum()), seconds


def main(task: str, path: str, size: str) -> None:
    work = {"point": point_queries, "in": frame_in, "out": frame_out}[task]
    answer, seconds = work(godelpy.load(path), int(size))
    print(f"seconds: {seconds}", file=sys.stderr)
    print(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
