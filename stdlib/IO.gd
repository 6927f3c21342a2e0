% Reading and writing UTF-8 text. These predicates act when they are called, and backtracking
% does not undo them. Files that are still open when the goal ends are flushed and closed.
CLOSED IO.

IMPORT Strings.

% Sources of text.
BASE InputStream.

% Destinations for text.
BASE OutputStream.

% The outcomes of opening a file.
BASE ResultOfFind.

% The standard input.
CONSTANT StdIn : InputStream.

% The standard output.
CONSTANT StdOut : OutputStream.

% The standard error output.
CONSTANT StdErr : OutputStream.

% The file could not be opened.
CONSTANT NotFound : ResultOfFind.

% In(stream): the file is open for reading.
FUNCTION In : InputStream -> ResultOfFind.

% Out(stream): the file is open for writing.
FUNCTION Out : OutputStream -> ResultOfFind.

% FindInput(path, result) opens a file for reading; result is In(stream) or NotFound.
% A path is relative to the current directory.
PREDICATE FindInput : String * ResultOfFind.
DELAY FindInput(path, _) UNTIL GROUND(path).

% FindOutput(path, result) creates or empties a file; result is Out(stream) or NotFound.
PREDICATE FindOutput : String * ResultOfFind.
DELAY FindOutput(path, _) UNTIL GROUND(path).

% FindUpdate(path, result) opens a file for writing at its end, and creates it if need be;
% result is Out(stream) or NotFound.
PREDICATE FindUpdate : String * ResultOfFind.
DELAY FindUpdate(path, _) UNTIL GROUND(path).

% EndInput(stream) closes a file. StdIn stays open.
PREDICATE EndInput : InputStream.
DELAY EndInput(stream) UNTIL GROUND(stream).

% EndOutput(stream) flushes and closes a file. StdOut and StdErr are only flushed.
PREDICATE EndOutput : OutputStream.
DELAY EndOutput(stream) UNTIL GROUND(stream).

% Get(stream, code) reads one character as its code point, or -1 at the end.
PREDICATE Get : InputStream * Integer.
DELAY Get(stream, _) UNTIL GROUND(stream).

% ReadChar(stream, s) reads one character as a string, or "" at the end.
PREDICATE ReadChar : InputStream * String.
DELAY ReadChar(stream, _) UNTIL GROUND(stream).

% ReadLine(stream, s) reads a line with its line end, or "" at the end.
PREDICATE ReadLine : InputStream * String.
DELAY ReadLine(stream, _) UNTIL GROUND(stream).

% Put(stream, code) writes the character with this code point.
PREDICATE Put : OutputStream * Integer.
DELAY Put(stream, code) UNTIL GROUND(stream) & GROUND(code).

% WriteString(stream, s) writes the characters of s.
PREDICATE WriteString : OutputStream * String.
DELAY WriteString(stream, s) UNTIL GROUND(stream) & GROUND(s).

% NewLine(stream) ends the line.
PREDICATE NewLine : OutputStream.
DELAY NewLine(stream) UNTIL GROUND(stream).

% Flush(stream) sends on all that has been written.
PREDICATE Flush : OutputStream.
DELAY Flush(stream) UNTIL GROUND(stream).

% WriteTerm(stream, term) writes any ground term in the notation of programs.
PREDICATE WriteTerm : OutputStream * a.
DELAY WriteTerm(stream, term) UNTIL GROUND(stream) & GROUND(term).


LOCAL IO.

% An open file is known by its number.
FUNCTION InputFile : Integer -> InputStream;
         OutputFile : Integer -> OutputStream.
