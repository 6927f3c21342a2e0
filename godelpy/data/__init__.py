"""Data from outside a program: files, databases and data frames."""
