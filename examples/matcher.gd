% A naive string matcher: after a mismatch it starts again, one character further on.
% Specialised to a pattern it remembers what has matched instead of reading it again,
% much as the Knuth-Morris-Pratt algorithm does.
%
%   godel run examples/matcher.gd
%   godel specialise examples/matcher.gd -g 'Occurs("abac",text)' -o abac.gd
%   godel run abac.gd
MODULE Matcher.

IMPORT Strings.

% Occurs(pattern,text): pattern is a substring of text.
PREDICATE Occurs : String * String.
Occurs(pattern,text) <- StringInts(pattern,ps) & StringInts(text,ts) & Search(ps,ts).

% Search(pattern,text): the same, for lists of character codes.
PREDICATE Search : List(Integer) * List(Integer).
Search(pattern,text) <- Compare(pattern,text,pattern,text).

% Compare(ps,ts,pattern,text): pattern and text agree up to their tails ps and ts.
PREDICATE Compare : List(Integer) * List(Integer) * List(Integer) * List(Integer).
Compare([],_,_,_).
Compare([p|ps],[t|ts],pattern,text) <-
    IF t = p THEN Compare(ps,ts,pattern,text) ELSE Shift(pattern,text).

PREDICATE Shift : List(Integer) * List(Integer).
Shift(pattern,[_|text]) <- Search(pattern,text).

<- Occurs("abac","an abacus").
<- Occurs("abac","ababacab").
<- Occurs("abac","a banana cabana").
