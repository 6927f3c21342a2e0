% An abstract data type, and a module that uses it. The export part of Queues names the type and its
% predicates; only the local part knows what a queue is made of. The last module of a file is the main one.
%
%   godel run examples/queue.gd
%   godel run examples/queue.gd -g 'q = Queue([], [])'      (rejected: that function is hidden)
EXPORT Queues.

% Queue(a) is the type of first-in, first-out queues of a.
CONSTRUCTOR Queue/1.

% EmptyQueue(q): q is a new queue with nothing in it.
PREDICATE EmptyQueue : Queue(a).

% Join(q, x, r): r is q with x at the back.
PREDICATE Join : Queue(a) * a * Queue(a).

% Leave(q, x, r): x is at the front of q, and r is the rest. It fails if q is empty.
PREDICATE Leave : Queue(a) * a * Queue(a).
DELAY Leave(q, _, _) UNTIL NONVAR(q).


LOCAL Queues.

IMPORT Lists.

% Queue(front, back) keeps its back reversed. Its front is empty only if its back is.
FUNCTION Queue : List(a) * List(a) -> Queue(a).

EmptyQueue(Queue([], [])).
Join(Queue(front, back), x, q) <- Balance(front, [x|back], q).
Leave(Queue([x|front], back), x, q) <- Balance(front, back, q).

PREDICATE Balance : List(a) * List(a) * Queue(a).
Balance([], back, Queue(front, [])) <- Reverse(back, front).
Balance([x|front], back, Queue([x|front], back)).


MODULE Levels.

IMPORT Queues, Strings.

CONSTRUCTOR Tree/1.
CONSTANT Tip : Tree(a).
FUNCTION Fork : Tree(a) * a * Tree(a) -> Tree(a).

% Levels(tree, labels): the labels of the tree, level by level.
PREDICATE Levels : Tree(a) * List(a).
Levels(tree, labels) <- EmptyQueue(none) & Join(none, tree, q) & Visit(q, labels).

PREDICATE Visit : Queue(Tree(a)) * List(a).
Visit(q, []) <- EmptyQueue(q).
Visit(q, labels) <- Leave(q, Tip, rest) & Visit(rest, labels).
Visit(q, [label|labels]) <-
    Leave(q, Fork(left, label, right), rest) & Join(rest, left, r) & Join(r, right, s) & Visit(s, labels).

<- Levels(Fork(Fork(Fork(Tip, 4, Tip), 2, Tip), 1, Fork(Tip, 3, Fork(Tip, 5, Tip))), labels).

% An answer shows a hidden term as its type.
<- first, rest : EmptyQueue(p) & Join(p, "Ann", q) & Join(q, "Bob", r) & Leave(r, first, rest).
