% Andersen's points-to analysis: which objects may each variable of a program refer to?
% The facts in data/ describe this program. An object is named after the line that makes it.
%
%   1  cart = new Cart      6  basket = cart        10  found = cart.first
%   2  book = new Book      7  basket.first = book  11  other = wish.first
%   3  pen  = new Pen       8  wish.first = pen     12  owner = cart.customer
%   4  log  = new Log       9  cart.audit = log     13  item = found;  current = item
%   5  wish = new Cart
%
%   godel run examples/points_to.gd
%   godel why examples/points_to.gd -g 'PointsTo("current", "book_2")'
MODULE PointsToAnalysis.

IMPORT Strings.

PREDICATE New,              % variable = new object
          Assign            % to = from
        : String * String;
          Store,            % base.field = from
          Load              % to = base.field
        : String * String * String.
INPUT New FROM "data/new.facts".
INPUT Assign FROM "data/assign.facts".
INPUT Store FROM "data/store.facts".
INPUT Load FROM "data/load.facts".

% PointsTo(variable, object) and Holds(object, field, other) are recursive with each other.
PREDICATE PointsTo : String * String;
          Holds : String * String * String.
PointsTo(variable, object) <- New(variable, object).
PointsTo(to, object) <- Assign(to, from) & PointsTo(from, object).
PointsTo(to, object) <- Load(to, base, field) & PointsTo(base, holder) & Holds(holder, field, object).
Holds(holder, field, object) <- Store(base, field, from) & PointsTo(base, holder) & PointsTo(from, object).

% MayAlias(x, y): two variables may refer to one object.
PREDICATE MayAlias : String * String.
MayAlias(x, y) <- PointsTo(x, object) & PointsTo(y, object) & x ~= y.

% NeverSet(base, field): the field is read, but nothing is ever stored in it.
PREDICATE NeverSet : String * String.
NeverSet(base, field) <- Load(_, base, field) & ~ SOME [holder] (PointsTo(base, holder) & Holds(holder, field, _)).

<- PointsTo("current", object).
<- MayAlias("book", alias).
<- Holds(holder, field, object).
<- NeverSet(base, field).
