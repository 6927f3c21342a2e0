"""From source text to surface trees. Operators get their shape later, in semantics."""
