% Andersen's points-to analysis of the statements p = &x, p = q, p = *q and *p = q.
MODULE Andersen.
IMPORT Integers.

PREDICATE Address, Copy, Load, Store, PointsTo : Integer * Integer.
INPUT Address.
INPUT Copy.
INPUT Load.
INPUT Store.

PointsTo(p,x) <- Address(p,x).
PointsTo(p,x) <- Copy(p,q) & PointsTo(q,x).
PointsTo(p,x) <- Load(p,q) & PointsTo(q,r) & PointsTo(r,x).
PointsTo(r,x) <- Store(p,q) & PointsTo(p,r) & PointsTo(q,x).
