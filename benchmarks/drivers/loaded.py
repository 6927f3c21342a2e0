"""``loaded.py PROGRAM GOALS STRATEGY PREDICATE=CSV...`` counts the answers of the last of the goals.

They are separated by semicolons. It is timed once the data is in memory, and the others have run.
"""

import sys
import time

import godelpy


def main(path: str, goals: str, strategy: str, *inputs: str) -> None:
    *earlier, goal = goals.split(";")
    godelpy.load(path).query(goal, strategy=strategy).count()  # with no data: makes the imports that are put off
    files = dict(given.split("=", 1) for given in inputs)
    program = godelpy.load(path, inputs=files)
    for predicate in files:
        program.query(f"{predicate}(x,y)").count()  # data is read when it is first needed
    for other in earlier:
        program.query(other, strategy=strategy).count()
    start = time.perf_counter()
    query = program.query(goal, strategy=strategy)
    answer = query.count()
    seconds = time.perf_counter() - start
    stats = query.stats
    print(f"seconds: {seconds}\nderived: {stats.derived}\nstrategy: {','.join(stats.strategy)}", file=sys.stderr)
    print(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
