"""The `godel` command, its REPL and the notebook cell, built on the public interface."""
