% An audit of the packages that three applications pull in. The packages and advisories are invented.
%
% Needs is left recursive and the data has a cycle; it runs bottom-up with nothing declared.
%
%   godel run examples/dependencies.gd
%   godel why examples/dependencies.gd -g 'Exposed("storefront", "ADV-102")'
%   godel explain examples/dependencies.gd -g 'Unused(package)'
MODULE Dependencies.

IMPORT Strings, Sets.

BASE Licence.
CONSTANT MIT, BSD, Apache, GPL : Licence.

PREDICATE Package : String * Licence.
INPUT Package(name, licence) FROM "data/packages.csv".

PREDICATE Requires : String * String.
INPUT Requires(package, dependency) FROM "data/requires.csv".

PREDICATE Advisory : String * String.
INPUT Advisory(id, package) FROM "data/advisories.csv".

PREDICATE Application : String.
Application("storefront").
Application("billing").
Application("reports").

% Needs(package, other): installing the package installs the other.
PREDICATE Needs : String * String.
Needs(package, other) <- Requires(package, other).
Needs(package, other) <- Needs(package, via) & Requires(via, other).

% Exposed(app, id): an advisory names a package that the application needs.
PREDICATE Exposed : String * String.
Exposed(app, id) <- Application(app) & Needs(app, package) & Advisory(id, package).

% Permissive(app): nothing that the application needs is under the GPL.
PREDICATE Permissive : String.
Permissive(app) <- Application(app) & ALL [package] (Needs(app, package) -> ~ Package(package, GPL)).

% Unused(package): no application needs it.
PREDICATE Unused : String.
Unused(package) <- Package(package, _) & ~ SOME [app] (Application(app) & Needs(app, package)).

% Footprint(app, n): the application installs n packages.
PREDICATE Footprint : String * Integer.
Footprint(app, n) <- Application(app) & Size({package : Needs(app, package)}, n).

<- Exposed(app, advisory).
<- Permissive(app).
<- Footprint(app, packages).
<- Unused(package).
<- Needs(circular, circular).
