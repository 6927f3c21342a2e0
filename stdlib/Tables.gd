% Ordered maps from strings to values. A change gives a new table and leaves the old one as it
% was; finding or changing a node takes about log n steps. Two tables with the same nodes are
% equal, however they were built. Values may be unbound.
CLOSED Tables.

IMPORT Strings.

% Table(a) is the type of tables whose values have type a.
CONSTRUCTOR Table/1.

% EmptyTable(t): t has no nodes.
PREDICATE EmptyTable : Table(a).

% NodeInTable(t, key, value): t has this node. An unknown key is enumerated in order.
PREDICATE NodeInTable : Table(a) * String * a.
DELAY NodeInTable(t, _, _) UNTIL NONVAR(t).

% InsertNode(t, key, value, u): u is t with this node. If t has the key already, it must
% have the same value there.
PREDICATE InsertNode : Table(a) * String * a * Table(a).
DELAY InsertNode(t, key, _, _) UNTIL NONVAR(t) & GROUND(key).

% DeleteNode(t, key, value, u): t has this node, and u is t without it.
PREDICATE DeleteNode : Table(a) * String * a * Table(a).
DELAY DeleteNode(t, _, _, _) UNTIL NONVAR(t).

% UpdateTable(t, key, new, u, old): t has the value old at key, and u is t with new there
% instead. The one may depend on the other: UpdateTable(t, key, old + 1, u, old).
PREDICATE UpdateTable : Table(a) * String * a * Table(a) * a.
DELAY UpdateTable(t, key, _, _, _) UNTIL NONVAR(t) & GROUND(key).

% AmendTable(t, key, new, default, u, old): u is t with the value new at key; old is the
% value that t has there, or default if t lacks the key.
PREDICATE AmendTable : Table(a) * String * a * a * Table(a) * a.
DELAY AmendTable(t, key, _, _, _, _) UNTIL NONVAR(t) & GROUND(key).

% JoinTables(t, u, w): w has the nodes of t, and those of u whose keys t lacks.
PREDICATE JoinTables : Table(a) * Table(a) * Table(a).
DELAY JoinTables(t, u, _) UNTIL NONVAR(t) & NONVAR(u).

% ListTable(t, keys, values): keys are the keys of t in ascending order, and values their
% values. Given the two lists, in that order, it builds t.
PREDICATE ListTable : Table(a) * List(String) * List(a).
DELAY ListTable(t, keys, values) UNTIL NONVAR(t) \/ (NONVAR(keys) & NONVAR(values)).

% FirstNode(t, key, value): this is the node of t with the least key.
PREDICATE FirstNode : Table(a) * String * a.
DELAY FirstNode(t, _, _) UNTIL NONVAR(t).

% LastNode(t, key, value): this is the node of t with the greatest key.
PREDICATE LastNode : Table(a) * String * a.
DELAY LastNode(t, _, _) UNTIL NONVAR(t).

% NextNode(t, key, next, value): key is in t, and the node after it has next and value.
PREDICATE NextNode : Table(a) * String * String * a.
DELAY NextNode(t, key, _, _) UNTIL NONVAR(t) & NONVAR(key).

% PreviousNode(t, key, previous, value): key is in t, and the node before it has previous
% and value.
PREDICATE PreviousNode : Table(a) * String * String * a.
DELAY PreviousNode(t, key, _, _) UNTIL NONVAR(t) & NONVAR(key).


LOCAL Tables.

% A table is a treap: a search tree by key and a heap by priority, in which the lesser key
% stands higher when priorities tie. A priority is a fixed hash of its key, so the keys alone
% decide the shape, and tables with the same nodes unify.
%
% A node is made only when its subtrees are finished. So a table that is not a variable is
% complete but for its values, and nothing below has to wait for a subtree.
CONSTANT Tip : Table(a).

% Node(key, priority, value, left, right).
FUNCTION Node : String * Integer * a * Table(a) * Table(a) -> Table(a).

% Priority(key, priority) is a primitive.
PREDICATE Priority : String * Integer.
DELAY Priority(key, _) UNTIL GROUND(key).

% Known(x, known) is a primitive: known is 1 if x is ground at this moment, and 0 if not. It is
% not logical, so it may only choose between two ways to the same answers.
PREDICATE Known : a * Integer.

EmptyTable(Tip).

NodeInTable(t, key, value) <-
    Known(key, known) &
    IF known = 1 THEN LookUp(t, key, value) ELSE EachNode(t, key, value).

PREDICATE LookUp, EachNode : Table(a) * String * a.

LookUp(Node(k, _, v, left, right), key, value) <-
    IF key < k THEN LookUp(left, key, value)
    ELSE (IF key > k THEN LookUp(right, key, value) ELSE value = v).

EachNode(Node(_, _, _, left, _), key, value) <- EachNode(left, key, value).
EachNode(Node(key, _, value, _, _), key, value).
EachNode(Node(_, _, _, _, right), key, value) <- EachNode(right, key, value).

InsertNode(t, key, value, u) <- Priority(key, priority) & Amend(t, key, priority, value, value, u, value).

AmendTable(t, key, new, default, u, old) <-
    Priority(key, priority) & Amend(t, key, priority, new, default, u, old).

% Amend(t, key, priority, new, default, u, old) is AmendTable with the key's priority.
PREDICATE Amend : Table(a) * String * Integer * a * a * Table(a) * a.

Amend(Tip, key, priority, new, old, Node(key, priority, new, Tip, Tip), old).
Amend(Node(k, p, v, left, right), key, priority, new, default, u, old) <-
    IF priority < p
    THEN (IF key < k
          THEN Amend(left, key, priority, new, default, w, old) & u = Node(k, p, v, w, right)
          ELSE Amend(right, key, priority, new, default, w, old) & u = Node(k, p, v, left, w))
    ELSE (IF key = k
          THEN old = v & u = Node(k, p, new, left, right)
          ELSE (IF priority = p & key > k
                THEN Amend(right, key, priority, new, default, w, old) & u = Node(k, p, v, left, w)
                ELSE old = default &
                     Split(Node(k, p, v, left, right), key, before, after) &
                     u = Node(key, priority, new, before, after))).

% Split(t, key, before, after): these have the nodes of t with lesser and with greater keys.
PREDICATE Split : Table(a) * String * Table(a) * Table(a).

Split(Tip, _, Tip, Tip).
Split(Node(k, p, v, left, right), key, before, after) <-
    IF key < k
    THEN Split(left, key, before, w) & after = Node(k, p, v, w, right)
    ELSE (IF key > k
          THEN Split(right, key, w, after) & before = Node(k, p, v, left, w)
          ELSE before = left & after = right).

DeleteNode(t, key, value, u) <- NodeInTable(t, key, value) & Remove(t, key, u).

PREDICATE Remove : Table(a) * String * Table(a).

Remove(Node(k, p, v, left, right), key, u) <-
    IF key < k
    THEN Remove(left, key, w) & u = Node(k, p, v, w, right)
    ELSE (IF key > k
          THEN Remove(right, key, w) & u = Node(k, p, v, left, w)
          ELSE JoinTables(left, right, u)).

UpdateTable(Node(k, p, v, left, right), key, new, u, old) <-
    IF key < k
    THEN UpdateTable(left, key, new, w, old) & u = Node(k, p, v, w, right)
    ELSE (IF key > k
          THEN UpdateTable(right, key, new, w, old) & u = Node(k, p, v, left, w)
          ELSE old = v & u = Node(k, p, new, left, right)).

JoinTables(Tip, u, u).
JoinTables(Node(k, p, v, left, right), u, w) <- JoinNode(u, Node(k, p, v, left, right), w).

% JoinNode(u, t, w) is JoinTables(t, u, w) for a t that is not empty. The higher root splits
% the other table. If that is the root of u, then t lacks its key, and so loses no node.
PREDICATE JoinNode : Table(a) * Table(a) * Table(a).

JoinNode(Tip, t, t).
JoinNode(Node(uk, up, uv, uleft, uright), Node(tk, tp, tv, tleft, tright), w) <-
    IF (tp > up \/ (tp = up & tk =< uk))
    THEN Split(Node(uk, up, uv, uleft, uright), tk, before, after) &
         JoinTables(tleft, before, left) &
         JoinTables(tright, after, right) &
         w = Node(tk, tp, tv, left, right)
    ELSE Split(Node(tk, tp, tv, tleft, tright), uk, before, after) &
         JoinTables(before, uleft, left) &
         JoinTables(after, uright, right) &
         w = Node(uk, up, uv, left, right).

% The first literal says it all, but needs t. The second builds t unless the first has begun.
ListTable(t, keys, values) <- ListNodes(t, keys, values, begun) & BuildUnless(begun, keys, values, t).

PREDICATE ListNodes : Table(a) * List(String) * List(a) * Integer.
DELAY ListNodes(t, _, _, _) UNTIL NONVAR(t).

ListNodes(t, keys, values, 1) <- Flatten(t, keys, [], values, []).

% Flatten(t, keys, more_keys, values, more_values): the nodes of t, as two difference lists.
PREDICATE Flatten : Table(a) * List(String) * List(String) * List(a) * List(a).

Flatten(Tip, keys, keys, values, values).
Flatten(Node(k, _, v, left, right), keys, more_keys, values, more_values) <-
    Flatten(left, keys, [k|ks], values, [v|vs]) &
    Flatten(right, ks, more_keys, vs, more_values).

PREDICATE BuildUnless : Integer * List(String) * List(a) * Table(a).
DELAY BuildUnless(begun, keys, _, _) UNTIL NONVAR(begun) \/ GROUND(keys).

BuildUnless(begun, keys, values, t) <-
    Known(begun, known) &
    IF known = 0 THEN InsertAll(keys, values, Tip, t).

PREDICATE InsertAll : List(String) * List(a) * Table(a) * Table(a).

InsertAll([], [], t, t).
InsertAll([key|keys], [value|values], t, w) <- InsertNode(t, key, value, u) & InsertAll(keys, values, u, w).

FirstNode(Node(k, p, v, left, _), key, value) <- FirstOr(left, Node(k, p, v, Tip, Tip), key, value).

LastNode(Node(k, p, v, _, right), key, value) <- LastOr(right, Node(k, p, v, Tip, Tip), key, value).

% FirstOr(t, other, key, value): this is the first node of t, or the root of other if t is
% empty. LastOr gives the last node likewise.
PREDICATE FirstOr, LastOr : Table(a) * Table(a) * String * a.

FirstOr(Tip, Node(key, _, value, _, _), key, value).
FirstOr(Node(k, p, v, left, right), _, key, value) <- FirstNode(Node(k, p, v, left, right), key, value).

LastOr(Tip, Node(key, _, value, _, _), key, value).
LastOr(Node(k, p, v, left, right), _, key, value) <- LastNode(Node(k, p, v, left, right), key, value).

NextNode(t, key, next, value) <- Following(t, key, Tip, next, value).

PreviousNode(t, key, previous, value) <- Preceding(t, key, Tip, previous, value).

% Following(t, key, above, next, value) is NextNode within a subtree t, where the root of above
% is the node that follows all of t, if any does. Preceding is its mirror image.
PREDICATE Following, Preceding : Table(a) * String * Table(a) * String * a.

Following(Node(k, p, v, left, right), key, above, next, value) <-
    IF key < k
    THEN Following(left, key, Node(k, p, v, Tip, Tip), next, value)
    ELSE (IF key > k
          THEN Following(right, key, above, next, value)
          ELSE FirstOr(right, above, next, value)).

Preceding(Node(k, p, v, left, right), key, above, previous, value) <-
    IF key > k
    THEN Preceding(right, key, Node(k, p, v, Tip, Tip), previous, value)
    ELSE (IF key < k
          THEN Preceding(left, key, above, previous, value)
          ELSE LastOr(left, above, previous, value)).
