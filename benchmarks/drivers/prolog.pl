% swipl prolog.pl -- PROGRAM RUNS TEMPLATE GOAL FACTS...
% Prints each value that GOAL gives its variable Answer, by the format TEMPLATE, in the last of RUNS runs.
:- initialization(main, main).

main([Program, Runs, Template, Text|Files]) :-
    maplist(assert_file, Files),
    load_files(Program, []),
    term_string(Goal, Text, [variable_names(Names)]),
    memberchk('Answer'=Answer, Names),
    atom_number(Runs, Count),
    forall(between(2, Count, _), (forall(Goal, true), abolish_all_tables)),
    get_time(Start),
    forall(Goal, (format(Template, [Answer]), nl)),
    get_time(End),
    format(user_error, "seconds: ~6f~n", [End-Start]).

% Several times faster than consulting the file, or than library(csv).
assert_file(File) :- setup_call_cleanup(open(File, read, In), assert_terms(In), close(In)).

assert_terms(In) :- repeat, read(In, Term), ( Term == end_of_file -> ! ; assertz(Term), fail ).
