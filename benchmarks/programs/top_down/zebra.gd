% The zebra puzzle, searched to the end. The answer is the number of the zebra's house, if the first has n.
MODULE Zebra.
IMPORT Lists.

BASE House, Colour, Nation, Pet, Drink, Smoke.
CONSTANT Red, Green, Ivory, Yellow, Blue : Colour;
         English, Spanish, Ukrainian, Norwegian, Japanese : Nation;
         Dog, Snails, Fox, Horse, Zebra : Pet;
         Coffee, Tea, Milk, Juice, Water : Drink;
         OldGold, Kools, Chesterfield, LuckyStrike, Parliament : Smoke.
FUNCTION H : Colour * Nation * Pet * Drink * Smoke -> House.

PREDICATE Run : Integer * Integer.
Run(n,number) <- Street(houses) & Numbered(houses,n,H(_,_,Zebra,_,_),number).

PREDICATE Street : List(House).
Street(houses) <-
    houses = [_,_,_,_,_] &
    Among(H(Red,English,_,_,_),houses) &
    Among(H(_,Spanish,Dog,_,_),houses) &
    Among(H(Green,_,_,Coffee,_),houses) &
    Among(H(_,Ukrainian,_,Tea,_),houses) &
    LeftOf(H(Ivory,_,_,_,_),H(Green,_,_,_,_),houses) &
    Among(H(_,_,Snails,_,OldGold),houses) &
    Among(H(Yellow,_,_,_,Kools),houses) &
    houses = [H(_,Norwegian,_,_,_),_,H(_,_,_,Milk,_),_,_] &
    Beside(H(_,_,_,_,Chesterfield),H(_,_,Fox,_,_),houses) &
    Beside(H(_,_,_,_,Kools),H(_,_,Horse,_,_),houses) &
    Among(H(_,_,_,Juice,LuckyStrike),houses) &
    Among(H(_,Japanese,_,_,Parliament),houses) &
    Beside(H(_,Norwegian,_,_,_),H(Blue,_,_,_,_),houses) &
    Among(H(_,_,_,Water,_),houses).

PREDICATE Among : a * List(a).
Among(x,[x|_]).
Among(x,[_|xs]) <- Among(x,xs).

PREDICATE LeftOf, Beside : a * a * List(a).
LeftOf(x,y,[x,y|_]).
LeftOf(x,y,[_|xs]) <- LeftOf(x,y,xs).
Beside(x,y,xs) <- LeftOf(x,y,xs).
Beside(x,y,xs) <- LeftOf(y,x,xs).

PREDICATE Numbered : List(a) * Integer * a * Integer.
Numbered([x|_],n,x,n).
Numbered([_|xs],n,x,number) <- Numbered(xs,n+1,x,number).
