"""Collects instructions with symbolic labels, and adds them to an image."""

from __future__ import annotations

from collections.abc import Iterable

from godelpy.machine.image import Image, Site


class Label:
    __slots__ = ("address",)

    def __init__(self) -> None:
        self.address = -1


Target = Label | int


class Assembler:
    def __init__(self, image: Image) -> None:
        self.image = image
        self.words: list[Target] = []
        #: The heap cells that these instructions can use, on all their paths together.
        self.heap = 0
        self._labels: list[Label] = []
        self._sites: list[tuple[int, Site]] = []

    def emit(self, *words: Target) -> None:
        self.words += words

    def emit_registers(self, registers: Iterable[int]) -> None:
        listed = list(registers)
        self.emit(len(listed), *listed)

    def place(self, label: Label) -> Label:
        label.address = len(self.words)
        self._labels.append(label)
        return label

    def mark_site(self, site: Site) -> None:
        """Say what the next instruction stands for."""
        self._sites.append((len(self.words), site))

    def finish(self) -> int:
        """Returns the address of the first instruction. Labels now hold their addresses in the image."""
        image = self.image
        start = len(image.code)
        for label in self._labels:
            label.address += start
        image.append([word.address if isinstance(word, Label) else word for word in self.words])
        image.sites.update({start + offset: site for offset, site in self._sites})
        image.margin = max(image.margin, self.heap + 64)
        return start
