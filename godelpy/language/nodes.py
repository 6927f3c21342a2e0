"""The decorator for the classes of syntax trees."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True)
def node(cls: type[T]) -> type[T]:
    """A dataclass that is compared by identity, and that the type checker holds to be frozen.

    Freezing at run time as well would double the time to make a node, and to import its class.
    """
    cls.__doc__ = cls.__doc__ or cls.__name__
    cls.__repr__ = _node_repr  # type: ignore[method-assign]
    return dataclass(eq=False, repr=False)(cls)


def _node_repr(self: Any) -> str:
    return f"{type(self).__name__}({', '.join(repr(getattr(self, f.name)) for f in fields(self) if f.name != 'span')})"
