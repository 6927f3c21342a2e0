customer(C) :- sale(_,C,_).
total(C,T) :- customer(C), T = #sum { A,O : sale(O,C,A) }.
orders(C,N) :- customer(C), N = #count { O : sale(O,C,_) }.
answer(N) :- N = #count { C : total(C,T), orders(C,K), T > 500 * K }.
