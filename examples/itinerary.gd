% A day's journey by train, planned by both engines over an invented timetable.
%
% Reaches is left recursive and the network has cycles, so it runs bottom-up, as a database query.
% Journey builds a list of trains top-down. The traveller's wishes are stated before it, and wait:
% they wake at each train that is added, and reject a bad journey before it is finished.
%
%   godel run examples/itinerary.gd
%   godel run examples/itinerary.gd -g 'Plan("London", "Milan", 180, trains, fare)'
%   godel explain examples/itinerary.gd -g 'Reaches(town, "Turin")'
MODULE Itinerary.

IMPORT Strings, Sets.

% Times are written as on a station clock: 1425 is 14:25.
PREDICATE Service : String * String * String * Integer * Integer * Integer.
INPUT Service(train, from, to, departs, arrives, fare) FROM "data/trains.csv".

% Reaches(from, to): the rails lead there, whatever the time.
PREDICATE Reaches : String * String.
Reaches(from, to) <- Service(_, from, to, _, _, _).
Reaches(from, to) <- Reaches(from, via) & Service(_, via, to, _, _, _).

% Journey(from, to, trains): these trains lead there. On its own it would go round for ever.
PREDICATE Journey : String * String * List(String).
Journey(town, town, []).
Journey(from, to, [train|trains]) <-
    from ~= to &
    Reaches(from, to) &
    Service(train, from, via, _, _, _) &
    Journey(via, to, trains).

% Connects(trains, earliest): the first train leaves no earlier than this many minutes after
% midnight, and there are 20 minutes for each change.
PREDICATE Connects : List(String) * Integer.
DELAY Connects([train|_], _) UNTIL GROUND(train).
Connects([], _).
Connects([train|trains], earliest) <-
    Service(train, _, _, departs, arrives, _) &
    Minutes(departs, start) & start >= earliest &
    Minutes(arrives, end) & Connects(trains, end + 20).

PREDICATE Minutes : Integer * Integer.
Minutes(time, 60 * (time Div 100) + time Mod 100).

% Affords(trains, money, left): the fares leave this much of the money.
PREDICATE Affords : List(String) * Integer * Integer.
DELAY Affords([train|_], _, _) UNTIL GROUND(train).
Affords([], money, money).
Affords([train|trains], money, left) <-
    Service(train, _, _, _, _, fare) & fare =< money &
    Affords(trains, money - fare, left).

% Plan(from, to, budget, trains, fare): the tests come first, and the search last.
PREDICATE Plan : String * String * Integer * List(String) * Integer.
Plan(from, to, budget, trains, budget - left) <-
    Connects(trains, 0) & Affords(trains, budget, left) & Journey(from, to, trains).

% From which towns is there no way back to Basel? And how does one get to Turin on a budget?
<- towns = {town : Reaches("Basel", town) & ~ Reaches(town, "Basel")}.
<- Plan("Bristol", "Turin", 160, trains, fare).
