"""Rule-to-rule rewrites, one method to a file. Each handles one recursive component and one pattern."""
