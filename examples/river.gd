% A farmer must ferry a wolf, a goat and a cabbage over a river, with at most one of them in the boat.
% Left alone, the wolf eats the goat and the goat eats the cabbage.
%
% A state is the set of those on the near bank, and the search keeps the set of states it has seen.
%
%   godel run examples/river.gd
MODULE River.

IMPORT Lists, Sets.

BASE Traveller.
CONSTANT Farmer, Wolf, Goat, Cabbage : Traveller.

PREDICATE Eats : Traveller * Traveller.
Eats(Wolf, Goat).
Eats(Goat, Cabbage).

PREDICATE Everybody : Set(Traveller).
Everybody({Farmer, Wolf, Goat, Cabbage}).

% Peaceful(bank): nobody there is eaten.
PREDICATE Peaceful : Set(Traveller).
Peaceful(bank) <- IF ~ Farmer In bank THEN ALL [x, y] (Eats(x, y) -> ~ {x, y} Subset bank).

% Safe(near): both banks are peaceful.
PREDICATE Safe : Set(Traveller).
Safe(near) <- Everybody(all) & near Subset all & Peaceful(near) & Peaceful(all \ near).

% Boat(bank, boat): these can leave the bank together.
PREDICATE Boat : Set(Traveller) * Set(Traveller).
Boat(bank, {Farmer, passenger}) <- passenger In bank.

% Cross(near, boat, next): one crossing, in whichever direction the farmer can go.
PREDICATE Cross : Set(Traveller) * Set(Traveller) * Set(Traveller).
Cross(near, boat, next) <-
    Everybody(all) &
    IF Farmer In near
    THEN Boat(near, boat) & next = near \ boat
    ELSE Boat(all \ near, boat) & next = near + boat.

% Ferry(near, seen, boats): these crossings empty the near bank, and repeat no state.
PREDICATE Ferry : Set(Traveller) * Set(Set(Traveller)) * List(Set(Traveller)).
Ferry({}, _, []).
Ferry(near, seen, [boat|boats]) <-
    near ~= {} & Cross(near, boat, next) & Safe(next) & ~ next In seen & Ferry(next, {next|seen}, boats).

<- count : Size({near : Safe(near)}, count).
<- boats : Everybody(all) & Ferry(all, {all}, boats).
