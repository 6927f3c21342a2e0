% The three commits. Each prunes the search, and none changes what a statement means.
%
%   godel run examples/commit.gd
%   godel run examples/commit.gd -g 'Offer(Ann, offer)' --trace
MODULE Commit.

IMPORT Lists.

% The bar: the first statement whose guard holds is chosen, and the others are dropped.
% On a tie either guard would do, so without the bars there would be two equal answers.
PREDICATE Interleave : List(Integer) * List(Integer) * List(Integer).
DELAY Interleave(xs, ys, _) UNTIL GROUND(xs) & GROUND(ys).
Interleave([], ys, ys) <- |.
Interleave(xs, [], xs) <- |.
Interleave([x|xs], [y|ys], zs) <- x =< y | zs = [x|rest] & Interleave(xs, [y|ys], rest).
Interleave([x|xs], [y|ys], zs) <- x >= y | zs = [y|rest] & Interleave([x|xs], ys, rest).

% Braces: one solution of the formula is enough.
PREDICATE Common : List(a) * List(a) * a.
Common(xs, ys, x) <- {Member(x, xs) & Member(x, ys)}.

% Labels: a commit drops only the statements with its own label. A customer gets at most one
% discount and at most one gift, and everybody gets the newsletter. Prolog's cut cannot say this.
BASE Customer, Offer.
CONSTANT Ann, Bob, Cleo : Customer;
         FreeDelivery, Voucher, Newsletter : Offer.
FUNCTION Discount : Integer -> Offer.

PREDICATE Spent, Years : Customer * Integer.
Spent(Ann, 1200). Spent(Bob, 300). Spent(Cleo, 40).
Years(Ann, 6). Years(Bob, 0). Years(Cleo, 2).

PREDICATE Offer : Customer * Offer.
DELAY Offer(customer, _) UNTIL NONVAR(customer).
Offer(customer, Discount(15)) <- {Spent(customer, sum) & sum >= 1000}_1.
Offer(customer, Discount(5))  <- {Spent(customer, sum) & sum >= 100}_1.
Offer(customer, Voucher)      <- {Years(customer, years) & years >= 5}_2.
Offer(customer, FreeDelivery) <- {Years(customer, years) & years >= 1}_2.
Offer(_, Newsletter).

<- Interleave([1,3,3], [2,3], zs).
<- Common([1,2,3,4], [4,3], x).
<- Member(customer, [Ann, Bob, Cleo]) & Offer(customer, offer).
