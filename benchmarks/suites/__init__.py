"""One module per suite. Each has ``run(bench)``, which measures and returns its tables."""
