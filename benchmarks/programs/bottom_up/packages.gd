% All that each package needs, directly or not. The keys are long names.
MODULE Packages.
IMPORT Strings.

PREDICATE Depends, Needs : String * String.
INPUT Depends.

Needs(x,y) <- Depends(x,y).
Needs(x,z) <- Needs(x,y) & Depends(y,z).
