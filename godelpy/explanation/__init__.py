"""What `godel explain` and `godel why` print: how a goal is evaluated, and why a fact holds or does not."""
