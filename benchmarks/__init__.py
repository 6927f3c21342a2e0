"""The benchmark: ``python -m benchmarks --help``. docs/performance.md describes the method."""
