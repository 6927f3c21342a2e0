"""From surface trees to checked modules, and from their statements to normal form."""
