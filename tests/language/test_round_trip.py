"""Random terms over random operators print as text that reads back as the same term, with no needless brackets."""

import random
import re

import pytest
from support import module, seeds

import godelpy

INDICATORS = ("xFx", "xFy", "yFx", "Fx", "Fy", "xF", "yF")
NAMES = ("Op", "Of", "Ünder", "@", "@@", "!", "?", "#", "&&", "=>", "<|", "~~", "'", "::", "|-", "$")
APART_FROM_NUMBERS = (1, 2, 2, 525, 600)
#: Those of `/` and `-`. Here the printer keeps brackets that only the types would make needless.
AS_NUMBERS = (1, 520, 530)
LEAVES = ("A", "`", "v", "1", "-2", "3/4", "-5/6", "-1.5", '"\\"\\n"', "[]")


def random_operators(rng, precedences):
    return {name: (rng.choice(INDICATORS), rng.choice(precedences)) for name in rng.sample(NAMES, 6)}


def declarations(operators):
    """Each operator has a result type of its own, so operands may be of any type."""
    text = "BASE T. CONSTANT A, ` : T. CONSTRUCTOR Of/1, Of/2. FUNCTION F : a * b -> Of(a,b).\n"
    for name, (indicator, precedence) in operators.items():
        types = "a * b -> Of(a,b)" if len(indicator) == 3 else "a -> Of(a)"
        text += f"FUNCTION {name} : {indicator}({precedence}) : {types}.\n"
    return text


def random_term(rng, operators, depth):
    """With every operator written before its bracketed arguments."""
    if not depth or rng.random() < 0.15:
        return rng.choice(LEAVES)
    name = rng.choice([*operators, *operators, "F", "list"])
    arity = len(operators[name][0]) - 1 if name in operators else 2
    args = [random_term(rng, operators, depth - 1) for _ in range(arity)]
    return f"[ {args[0]} | [] ]" if name == "list" else f"{name}( {' , '.join(args)} )"


def reading(program, text):
    try:
        return [(answer["t"], answer.texts["t"][1:-1]) for answer in program.query(f"t, v : v = v & t = [ {text} ]")]
    except godelpy.ProgramError:
        return None


def without_a_pair_of_brackets(text):
    opened = []
    for bracket in re.finditer("[()]", text):
        if bracket[0] == "(":
            opened.append(bracket.start())
        elif not text[: (start := opened.pop())].endswith("F"):
            yield f"{text[:start]} {text[start + 1 : bracket.start()]} {text[bracket.end() :]}"


@pytest.mark.parametrize("precedences", [APART_FROM_NUMBERS, AS_NUMBERS])
@pytest.mark.parametrize("seed", seeds(8))
def test_round_trip(seed, precedences):
    rng = random.Random(seed)
    operators = random_operators(rng, precedences)
    program = module(declarations(operators), "Numbers")
    for _ in range(12):
        original = reading(program, random_term(rng, operators, 3))
        ((_, text),) = original
        assert reading(program, text) == original, f"{text} with {operators}"
        for barer in without_a_pair_of_brackets(text) if precedences is APART_FROM_NUMBERS else ():
            assert reading(program, barer) != original, f"{text} could be {barer} with {operators}"
