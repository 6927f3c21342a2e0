spender(Customer, Total) :-
    aggregate(r(sum(Amount), count), Order^sale(Order, Customer, Amount), r(Total, Orders)),
    Total > 500 * Orders.

answer(N) :- aggregate_all(count, spender(_, _), N).
