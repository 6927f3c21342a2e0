% Grouping: the customers whose orders come to more than 500 an order, with their totals.
MODULE Grouping.
IMPORT Aggregates.

% Sale(order,customer,amount)
PREDICATE Sale : Integer * Integer * Integer;
          Spender : Integer * Integer.
INPUT Sale.

Spender(customer,total) <-
    Sale(_,customer,_) &
    Total({amount Per order : Sale(order,customer,amount)},total) &
    Size({order : Sale(order,customer,_)},orders) &
    total > 500 * orders.
