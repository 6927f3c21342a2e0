needs(X,Y) :- depends(X,Y).
needs(X,Z) :- needs(X,Y), depends(Y,Z).
answer(N) :- N = #count { X,Y : needs(X,Y) }.
