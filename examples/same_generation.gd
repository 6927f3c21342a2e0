% The classic test of the rewrites, on a much simplified family tree of languages: two are of the
% same generation if they lie equally far beneath a common ancestor.
%
%   godel run examples/same_generation.gd
%   godel explain examples/same_generation.gd -g 'Same("Italian", y)' --rounds
%   godel explain examples/same_generation.gd -g 'Same("Italian", y)' --strategy magic
MODULE SameGeneration.

IMPORT Strings.

PREDICATE Parent : String * String.
INPUT Parent(language, parent) FROM "data/languages.csv".

PREDICATE Same : String * String.
Same(x, y) <- Parent(x, p) & Parent(y, p).
Same(x, y) <- Parent(x, p) & Same(p, q) & Parent(y, q).

PREDICATE Ancestor : String * String.
Ancestor(x, y) <- Parent(x, y).
Ancestor(x, y) <- Parent(x, p) & Ancestor(p, y).

% Cousin(x, y): they are of the same generation, but have different parents.
PREDICATE Cousin : String * String.
Cousin(x, y) <- Same(x, y) & ~ SOME [p] (Parent(x, p) & Parent(y, p)).

<- Ancestor("English", ancestor).
<- Same("Gothic", peer).
<- Cousin("Italian", cousin).
