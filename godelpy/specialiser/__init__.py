"""The partial evaluator: a program and an atom give a module that runs the atom's instances faster."""
