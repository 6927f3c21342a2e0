"""Small programs that each run as a process of their own.

Those that answer a workload follow ``godel run --stats``: answers go to standard output, and the
time spent within the process goes to standard error as ``seconds: 0.25``.
"""
