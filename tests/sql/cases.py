"""A program, and goals on which SQL's habits differ from the language's."""

from support import module

SOURCE = r"""
BASE Colour, Shape.
CONSTANT Red, Green, Select : Colour; Dot : Shape.
FUNCTION Box : Integer * String -> Shape.
PROPOSITION Open, Shut.
PREDICATE N, Big, Nothing, Walk : Integer; Edge, Path, Tenth, Even, Odd, Sg, Doubled : Integer * Integer;
          Word : String; Paint : Colour * Shape; Price : String * Rational; Weight : Float; Same : a * a.
N(-7). N(-2). N(0). N(2). N(7).
Big(9223372036854775807). Big(-9223372036854775808). Big(2147483647).
Edge(1,2). Edge(2,3). Edge(3,1). Edge(3,4). Edge(8,0).
Word("a"). Word("B"). Word("a "). Word("é"). Word("ﬁ"). Word("😀"). Word(""). Word("two\nlines<LS>or three").
Word("'); DROP TABLE \"Word\"; --"). Word("back\\'slash"). Word("${x} {y} %s :z ?").
Paint(Red, Dot). Paint(Select, Box(1, "it's")). Paint(Green, Dot).
Price("ale", 2.5). Price("stout", 3). Price("bitter", 0.1).
Weight(0.1). Weight(-2.5). Weight(0.0).
Open <- Path(1,4).
Same(x,x).
Path(x,y) <- Edge(x,y).
Path(x,y) <- Path(x,z) & Edge(z,y).
Sg(x,x) <- Edge(x,_).
Sg(x,y) <- Edge(u,x) & Sg(u,v) & Edge(v,y).
Odd(x,y) <- Edge(x,y) \/ (Even(x,z) & Edge(z,y)).
Even(x,y) <- Odd(x,z) & Edge(z,y).
Doubled(x,y) <- Edge(x,y) \/ (Doubled(x,z) & Doubled(z,y)).
Tenth(x,y) <- N(x) & y = 10 Div x.
Walk(1).
Walk(y) <- Walk(x) & Edge(x,y) & 12 Mod y = 0.
""".replace("<LS>", "\u2028")

#: Each has the same answers in memory and in SQL.
AGREED = [
    "N(x) & N(y) & y ~= 0 & q = x Div y & r = x Mod y",
    "N(x) & x ~= 0 & Tenth(x,y)",
    "Word(x) & Word(y) & x < y",
    'Word(x) & y = x ++ "\'" & Least({w : Word(w) & w > x}, m)',
    "Paint(c,s) & c ~= Red & Greatest({d : Paint(d,_)}, m)",
    "N(x) & Size({y : Edge(x,y)}, n) & Total({y Per y : N(y) & y < x}, t)",
    "N(x) & -1 < y =< x & z In {x, y, 100}",
    "Weight(x) & y = x * x - x / 3.0",
    "Price(b,p) & p < 2.75",
    "Open & ~Shut",
    "Path(1,y)",
    "Path(x,4) & ~Path(4,x)",
    "Even(1,y)",
    "Sg(2,y)",
    "Walk(x)",
    "Tenth(2,y)",
    "Big(x) & q = x Div 2 & r = x Mod 9223372036854775807",
    "Big(x) & x = 2147483647 & y = x * x + 1",
    "N(x) & y = Max(Abs(x), 3) + Sign(x) * Min(-x, x ^ 2)",
    "Nothing(x) & N(y) & z = 1 Div y",
    "Least({x : Nothing(x)}, m)",
    "Total({x Per x : Nothing(x)}, t)",
    'Word(x) & Same(x,y) & Same(2,n) & Paint(_, Box(1, "it\'s"))',
]


def program(**options):
    return module(SOURCE, "Aggregates, Rationals, Floats, Strings", **options)


def answers(program, goal, **options):
    return sorted(str(answer) for answer in program.query(goal, **options))
