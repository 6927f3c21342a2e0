"""Which predicates are Datalog, their rules, and the rewrites of those rules. Nothing here touches data."""
