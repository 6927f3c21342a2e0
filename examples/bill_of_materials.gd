% What goes into a bicycle, what it costs, and what runs out first. Prices and stock are invented.
%
% A part may be reached by several routes (bearings are in hubs, pedals and the crankset), and
% every route counts. So Within keeps the route, and Total adds up the quantities by it.
%
%   godel run examples/bill_of_materials.gd
%   godel why examples/bill_of_materials.gd -g 'Short("bicycle", 10, "bearing", 20)'
MODULE BillOfMaterials.

IMPORT Strings, Aggregates.

PREDICATE Contains : String * String * Integer.
INPUT Contains(assembly, part, quantity) FROM "data/assemblies.csv".

% The parts that are bought, not assembled.
PREDICATE Bought : String * Integer * Integer.
INPUT Bought(part, cents, stock) FROM "data/parts.csv".

% Within builds lists and multiplies as it recurses. That is beyond Datalog, so it and the predicates
% above it run bottom-up only by declaration. It ends because no assembly contains itself.
EVALUATE Within, Quantity, Cost, Short BY BottomUp.

% Within(assembly, part, route, n): n of the part are in the assembly by way of this route.
PREDICATE Within : String * String * List(String) * Integer.
Within(assembly, part, [], n) <- Contains(assembly, part, n).
Within(assembly, part, [sub|route], m * n) <- Contains(assembly, sub, m) & Within(sub, part, route, n).

% Quantity(assembly, part, n): one assembly takes n of a bought part in all.
PREDICATE Quantity : String * String * Integer.
Quantity(assembly, part, total) <-
    Within(assembly, part, _, _) & Bought(part, _, _) &
    Total({n Per route : Within(assembly, part, route, n)}, total).

% Cost(assembly, cents): the price of all that is bought for it.
PREDICATE Cost : String * Integer.
Cost(assembly, total) <-
    Contains(assembly, _, _) &
    Total({n * cents Per part : Quantity(assembly, part, n) & Bought(part, cents, _)}, total).

% Short(assembly, order, part, missing): to build so many, this many more of the part must be bought.
PREDICATE Short : String * Integer * String * Integer.
Short(assembly, order, part, missing) <-
    Quantity(assembly, part, n) & Bought(part, _, stock) &
    missing = order * n - stock & missing > 0.

<- Within("bicycle", "bearing", route, n).
<- Quantity("bicycle", "bearing", n).
<- Cost(assembly, cents).
<- Short("bicycle", 10, part, missing).
