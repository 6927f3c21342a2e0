"""The Python interface: the one place that knows both the machine and the engine."""
