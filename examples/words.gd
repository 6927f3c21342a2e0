% Reads a text file, counts its words in a table, and charts those that occur more than once.
%
% A path is relative to the current folder, so run this from the one that holds examples/:
%
%   godel run examples/words.gd
%   godel run examples/words.gd -g 'Report("README.md", 8)'
MODULE Words.

IMPORT IO, Tables, Sets, Aggregates.

PROPOSITION Main.
Main <- Report("examples/data/harbour.txt", 2).

% Report(path, least) charts the words that occur at least so often, the commonest first.
PREDICATE Report : String * Integer.
Report(path, least) <-
    FindInput(path, found) &
    IF SOME [file] found = In(file)
    THEN EmptyTable(none) & Read(file, [], none, counts) & EndInput(file) &
         Chart({-n Per word : NodeInTable(counts, word, n) & n >= least})
    ELSE WriteString(StdErr, "cannot read " ++ path ++ "\n") & False.

% Read(file, letters, counts, result): letters is the word so far, backwards.
PREDICATE Read : InputStream * List(Integer) * Table(Integer) * Table(Integer).
Read(file, letters, counts, result) <-
    Get(file, code) &
    IF SOME [letter] Letter(code, letter)
    THEN Read(file, [letter|letters], counts, result)
    ELSE Count(letters, counts, more) & (IF code = -1 THEN result = more ELSE Read(file, [], more, result)).

% Letter(code, lower): the code is one of A to Z or a to z, and this is its lower case.
PREDICATE Letter : Integer * Integer.
Letter(code, code + 32) <- 65 =< code =< 90.
Letter(code, code) <- 97 =< code =< 122.

% Count(letters, counts, more) counts the word, if there is one. The new value may mention the old.
PREDICATE Count : List(Integer) * Table(Integer) * Table(Integer).
Count([], counts, counts).
Count([letter|letters], counts, more) <-
    Reverse([letter|letters], codes) & StringInts(word, codes) & AmendTable(counts, word, old + 1, 0, more, old).

% Chart(entries) prints the least entry first. The counts are negated, so that is the commonest word.
PREDICATE Chart : Set(Keyed(Integer, String)).
Chart(entries) <-
    IF SOME [n, word] Least(entries, -n Per word)
    THEN Width(word, width) &
         WriteString(StdOut, word) & Repeat(12 - width, " ") & Repeat(n, "#") & NewLine(StdOut) &
         Chart(entries \ {-n Per word}).

PREDICATE Repeat : Integer * String.
Repeat(n, text) <- IF n > 0 THEN WriteString(StdOut, text) & Repeat(n - 1, text).
