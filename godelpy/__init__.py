"""The Gödel logic language."""
