"""Seeded, well-typed VDM-SL expressions, over every operator that is supported.

A type is a name, or a tuple such as ("seq", "int"). An expression is made top down for a type, by
one of the forms that can give it. Brackets are written only where precedence needs them.
"""

import random
import re

PRELUDE = """
types
  Colour = <Red> | <Green> | <Blue>;
  Small = nat inv n == n < 4;
  Even = int inv n == n mod 2 = 0;
  Point :: x : int y : int;
  Disc :: x : int radius : nat inv d == d.radius < 50;
  Shape = Point | Disc;
  Scalar = int | bool | seq of char
values
  Primes = [2, 3, 5, 7];
  Origin = mk_Point(0, 0)
functions
  Id[@T] : @T -> @T
  Id(x) == x;
  Fold[@A, @B] : (@B * @A -> @B) * @B * seq of @A -> @B
  Fold(f, a, s) == if s = [] then a else Fold[@A, @B](f, f(a, hd s), tl s);
  Map[@A, @B] : (@A -> @B) -> seq of @A -> seq of @B
  Map(f)(s) == [f(x) | x in seq s];
  Add : int -> int -> int
  Add(a)(b) == a + b;
  Half : int -> int
  Half(n) == n div 2
  pre n mod 2 = 0
  post 2 * RESULT = n;
"""

# From the loosest to the tightest.
_OPEN, _IFF, _IMPLIES, _OR, _AND, _NOT, _RELATION, _SUM, _PRODUCT = range(9)
_INVERSE, _DOMAIN, _RANGE, _UNARY, _POWER, _PRIMARY = range(9, 15)
_SIMPLE = ["int"] * 6 + ["bool", "bool", "char", "Colour", "Point", "Shape", "Scalar", "token"]
_INT_SET, _STRING = ("set", "int"), ("seq", "char")


def spelt(type):
    match type:
        case ("seq" | "set") as kind, element:
            return f"{kind} of ({spelt(element)})"
        case "map", key, value:
            return f"map ({spelt(key)}) to ({spelt(value)})"
        case "pair", first, second:
            return f"({spelt(first)}) * ({spelt(second)})"
        case "optional", inner:
            return f"[{spelt(inner)}]"
        case "function", argument, result:
            return f"({spelt(argument)}) -> ({spelt(result)})"
    return type


def _left(level, operator, first, second):
    return level, f"<{level}> {operator} <{level + 1}>", first, second


def _right(level, operator, first, second):
    return level, f"<{level + 1}> {operator} <{level}>", first, second


def _relation(operator, first, second):
    return _RELATION, f"<{_SUM}> {operator} <{_SUM}>", first, second


def _prefix(operator, operand, level=_UNARY):
    return level, f"{operator} <{level}>", operand


class Terms:
    """A form is (level, text, *operands). `<n>` in its text is the next operand, at level n.

    An operand is a type, or [type, {name: type}] where it may use further names.
    """

    def __init__(self, seed):
        self._chance = random.Random(seed)
        self._names = 0

    def term(self):
        """A term, and None, or a term for the set of the values that VDM allows it."""
        type, element = self._type(2), self._type(1)
        if self._chance.random() > 0.04:
            return self._of(type, self._chance.choice((1, 1, 2, 2, 2, 3)), {}, _OPEN), None
        kind = self._chance.choice(("set", "seq"))
        bind = f"x in {kind} {self._total((kind, element))}"
        test = f"x <> {self._total(element)}"
        body = f"mk_(x, {self._total(type)})"
        return f"let {bind} be st {test} in {body}", f"{{{body} | {bind} & {test}}}"

    def _total(self, type):
        return self._of(type, 0, {}, _PRIMARY)

    def _type(self, depth):
        kind = self._chance.choice(("", "", "", "seq", "set", "map", "pair", "optional"))
        if not depth or not kind:
            return self._chance.choice(_SIMPLE)
        return (kind, *(self._type(depth - 1) for _ in range(1 + (kind in ("map", "pair")))))

    def _name(self):
        self._names += 1
        return f"v{self._names % 1000}"

    def _of(self, type, depth, names, level):
        chance = self._chance
        known = [name for name, its in names.items() if its == type]
        if known and chance.random() < (0.3 if depth > 0 else 0.8):
            return chance.choice(known)
        if depth <= 0 or type == "index" or chance.random() < 0.1:
            forms = self._literals(type)
        else:
            forms = (chance.random() < 0.7 and self._operators(type)) or self._any(type)
        own, text, *operands = chance.choice(forms)
        waiting = iter(operands)

        def fill(hole):
            operand = next(waiting)
            operand, more = operand if isinstance(operand, list) else (operand, {})
            return self._of(operand, depth - 1, names | more, int(hole[1]))

        text = re.sub(r"<(\d+)>", fill, text)
        return f"({text})" if own < level else text

    def _literals(self, type):
        count, pick = self._chance.choice((0, 1, 1, 2, 2, 2, 3)), self._chance.choice
        holes = ", ".join(["<0>"] * count)
        match type:
            case "int":
                number = pick((*range(10), 1, 2, 3, "0x1F", 100))
                return [(_PRIMARY, str(number))] * 4 + [(_UNARY, f"-{number}")]
            case "index":
                return [(_PRIMARY, pick("11123"))]
            case "bool" | "char" | "Colour":
                spellings = {"bool": "true false", "char": "'a' 'b' 'Z'"}
                return [(_PRIMARY, pick(spellings.get(type, "<Red> <Green> <Blue>").split()))]
            case "Point":
                return [(_PRIMARY, "mk_Point(<0>, <0>)", "int", "int"), (_PRIMARY, "Origin")]
            case "Shape":
                return [
                    (_PRIMARY, "mk_Disc(<0>, abs <12>)", "int", "int"),
                    *self._literals("Point"),
                ]
            case "Scalar":
                return self._literals(pick(("int", "bool", _STRING)))
            case "token":
                return [(_PRIMARY, "mk_token(<0>)", self._type(1))]
            case "seq", "char" if count % 2:
                return [(_PRIMARY, pick(('"ab"', '"b"', '"baZ"', '""')))]
            case "seq", element:
                return [(_PRIMARY, f"[{holes}]", *[element] * count)]
            case "set", element:
                return [(_PRIMARY, f"{{{holes}}}", *[element] * count)]
            case "map", key, value:
                maplets = ", ".join(["<0> |-> <0>"] * min(count, 2)) or "|->"
                return [(_PRIMARY, f"{{{maplets}}}", *[key, value] * count)]
            case "pair", first, second:
                return [(_PRIMARY, "mk_(<0>, <0>)", first, second)]
            case "optional", inner:
                return [(_PRIMARY, "nil"), *self._literals(inner)]
            case "function", argument, result:
                x = self._name()
                return [(_OPEN, f"lambda {x} : {spelt(argument)} & <0>", [result, {x: argument}])]
        raise AssertionError(type)

    def _binds(self):
        """The text of a bind, its operands, and the names that it gives."""
        x, y, one, other = self._name(), self._name(), self._type(1), self._type(0)
        pairs = ("set", ("pair", one, other))
        return self._chance.choice(
            [
                (f"{x} in set <7>", [("set", one)], {x: one}),
                (f"{x} in set <7>", [_INT_SET], {x: "int"}),
                (f"{x} in seq <7>", [("seq", one)], {x: one}),
                (f"{x}, {y} in set <7>", [("set", one)], {x: one, y: one}),
                (f"{x} in set <7>, {y} : bool", [("set", one)], {x: one, y: "bool"}),
                (f"mk_({x}, {y}) in set <7>", [pairs], {x: one, y: other}),
                (f"mk_({x}, -), mk_({x}, {y}) in set <7>", [pairs], {x: one, y: other}),
                (f"mk_Disc({x}, -) in set Id[set of Shape](<0>)", [("set", "Shape")], {x: "int"}),
                (f"{x} : Colour", [], {x: "Colour"}),
                (f"{x} : [Colour] * bool", [], {x: ("pair", ("optional", "Colour"), "bool")}),
            ]
        )

    def _any(self, type):
        """The forms that can give every type."""
        x, y, one, other = self._name(), self._name(), self._type(1), self._type(0)
        name, both, of = spelt(type), [type, {x: one, y: other}], spelt(one)
        with_x, number, sequence = [type, {x: one}], [type, {x: "int"}], ("seq", one)
        primary = [
            (f"Id[{name}](<0>)", type),
            (f"narrow_(Id[[{name}]](<0>), {name})", type),
            (f"Id[seq of ({name})](<0>)(<0>)", ("seq", type), "index"),
            (f"Id[{spelt(('pair', one, type))}](<0>).#2", ("pair", one, type)),
            ("mk_(<0>, <0>).#1", type, one),
            ("({1 |-> <0>} ++ <8>)(1)", type, ("map", "int", type)),
            ("<14>(<0>)", ("function", one, type), one),
            (
                f"Fold[{of}, {name}](lambda {y} : {name}, {x} : {of} & <0>, <0>, <0>)",
                *([type, {x: one, y: type}], type, sequence),
            ),
            ("cases <0>: 0, 1 -> <0>, (<0>) -> <0>, others -> <0> end", *("int", type) * 2, type),
            (
                f"cases Id[{spelt(sequence)}](<0>): [] -> <0>, [{x}] -> <0>, "
                f"[-] ^ {y} ^ [{x}] -> <0> end",
                *(sequence, type, with_x, [type, {x: one, y: sequence}]),
            ),
            (
                f"cases Id[Shape](<0>): mk_Point({x}, {x}) -> <0>, mk_Disc({x}, -) -> <0>, "
                "- -> <0> end",
                *("Shape", number, number, type),
            ),
            (
                f"cases Id[set of ({of})](<0>): {{}} -> <0>, {{{x}}} -> <0>, others -> <0> end",
                *(("set", one), type, with_x, type),
            ),
            ("cases Id[Scalar](<0>): 1 -> <0>, [-] -> <0>, - -> <0> end", "Scalar", *[type] * 3),
        ]
        open_ended = [
            ("if <0> then <0> else <0>", "bool", type, type),
            ("if <0> then <0> elseif <0> then <0> else <0>", "bool", type, "bool", type, type),
            (f"let {x} = <0> in <0>", one, with_x),
            (f"let {x} : {of} = <0>, {y} = <0> in <0>", one, [other, {x: one}], both),
            (f"def mk_({x}, {y}) = <0> in <0>", ("pair", one, other), both),
            (f"let {y} : ({of}) -> ({name}) {y}({x}) == <0> in {y}(<0>)", with_x, one),
            (f"let {x} in set {{<0>, 9}} be st {x} > 1 in <0>", "int", number),
            (
                f"let {x} : Scalar = <0> in if is_int({x}) then <0> else <0>",
                *("Scalar", number, type),
            ),
            (
                f"let {x} : [{of}] = <0> in if {x} = nil then <0> else <0>",
                ("optional", one),
                type,
                with_x,
            ),
        ]
        return [
            *((_PRIMARY, *form) for form in primary),
            *((_OPEN, *form) for form in open_ended),
            (_UNARY, "hd ([<0>] ^ <8>)", type, ("seq", type)),
            _prefix("hd", ("seq", type)),
        ]

    def _operators(self, type):
        one, other, x = self._type(1), self._type(0), self._name()
        bind, sources, bound = self._binds()
        test = ["bool", bound]
        match type:
            case "int":
                return self._numbers(one, other, x)
            case "bool":
                return self._truths(one, x, bind, sources, test)
            case "Point":
                return [(_PRIMARY, "mu(<0>, y |-> <0>)", "Point", "int")]
            case "Shape":
                return [(_PRIMARY, "mu(Id[Shape](<0>), x |-> <0>)", "Shape", "int")]
            case "Scalar" | ("optional", _):
                return self._operators("int" if type == "Scalar" else type[1])
            case "seq", element:
                each, pairs = [element, {x: "int"}], ("set", ("pair", other, "int"))
                return [
                    _left(_SUM, "^", type, type),
                    _prefix("tl", type),
                    _prefix("reverse", type),
                    _prefix("conc", ("seq", type)),
                    (_PRIMARY, "<14>(<0>, ..., <0>)", type, "int", "int"),
                    (_SUM, "<7> ++ {<0> |-> <0>}", type, "index", element),
                    (
                        _PRIMARY,
                        f"[<0> | {x} in set <0> & <0>]",
                        each,
                        _INT_SET,
                        ["bool", {x: "int"}],
                    ),
                    (_PRIMARY, f"[<0> | mk_(-, {x}) in set <0>]", each, pairs),
                    (_PRIMARY, f"[<0> | {x} in seq <0>]", [element, {x: one}], ("seq", one)),
                    (
                        _PRIMARY,
                        f"Map[{spelt(one)}, {spelt(element)}](<0>)(<0>)",
                        *(("function", one, element), ("seq", one)),
                    ),
                ]
            case "set", element:
                forms = [
                    _left(_SUM, "union", type, type),
                    _left(_SUM, "\\", type, type),
                    _left(_PRODUCT, "inter", type, type),
                    _prefix("dunion", ("set", type)),
                    _prefix("dinter", ("set", type)),
                    _prefix("elems", ("seq", element)),
                    _prefix("dom", ("map", element, other)),
                    _prefix("rng", ("map", other, element)),
                    *[(_PRIMARY, f"{{<0> | {bind} & <0>}}", [element, bound], *sources, test)] * 2,
                ]
                if element == "int":
                    forms += [(_PRIMARY, "{<12> rem 5, ..., <12> mod 7}", "int", "int")] * 2
                    forms += [_prefix("inds", ("seq", one))]
                if element[0] == "set":
                    forms += [(_UNARY, "power {<0>, <0>, <0>}", *[element[1]] * 3)] * 3
                return forms
            case "map", key, value:
                maplet = [key, bound], [value, bound]
                return [
                    _left(_SUM, "munion", type, type),
                    _left(_SUM, "++", type, type),
                    _right(_DOMAIN, "<:", ("set", key), type),
                    _right(_DOMAIN, "<-:", ("set", key), type),
                    _left(_RANGE, ":>", type, ("set", value)),
                    _left(_RANGE, ":->", type, ("set", value)),
                    _prefix("merge", ("set", type)),
                    _prefix("inverse", ("map", value, key), _INVERSE),
                    (_PRIMARY, f"{{<0> |-> <0> | {bind} & <0>}}", *maplet, *sources, test),
                    (_POWER, "<14> comp <14>", ("map", "bool", value), ("map", key, "bool")),
                    *[(_POWER, "<14> ** (<12> mod 3)", type, "int")] * 9 * (key == value),
                ]
            case "function", argument, result:
                return [
                    (
                        _POWER,
                        "<14> comp <14>",
                        ("function", other, result),
                        ("function", argument, other),
                    ),
                    *[(_POWER, "<14> ** (<12> mod 2 + 1)", type, "int")] * (argument == result),
                    *[(_PRIMARY, "Add(<0>)", "int")] * (argument == result == "int"),
                    *self._literals(type),
                ]
        return []

    def _numbers(self, one, other, x):
        return [
            *(_left(_SUM, it, "int", "int") for it in "+-+-"),
            *(_left(_PRODUCT, it, "int", "int") for it in ("*", "div", "rem", "mod")),
            *(_prefix(it, "int") for it in ("-", "+", "abs", "floor")),
            (_UNARY, "floor (<8> / <9>)", "int", "int"),
            (_PRIMARY, "Id[int](<8> * 6 / 3)", "int"),
            (_POWER, "<14> ** (<12> mod 3)", "int", "int"),
            _prefix("len", ("seq", one)),
            _prefix("card", ("set", one)),
            (_PRIMARY, "<14>.y", "Point"),
            (_PRIMARY, "<14>.x", "Shape"),
            (_PRIMARY, "Primes(<0>)", "index"),
            (_PRIMARY, "Half(<0>)", "int"),
            (_PRIMARY, "Id[nat](<0>)", "int"),
            (_PRIMARY, "Add(<0>)(<0>)", "int", "int"),
            (_PRIMARY, "({true |-> <0>} ++ <8>)(<0>)", "int", ("map", "bool", "int"), "bool"),
            (_OPEN, f"iota {x} in set {{0, ..., 4}} & {x} = <8> mod 6", "int"),
        ]

    def _truths(self, one, x, bind, sources, test):
        members, named = ("set", one), self._chance.choice(("nat", "nat1", "bool", "char", "token"))
        mention = " = ".join([next(iter(test[1]))] * 2)
        other = self._chance.choice((spelt(self._type(2)), spelt(one), "Even", "seq1 of nat"))
        return [
            _left(_AND, "and", "bool", "bool"),
            _left(_OR, "or", "bool", "bool"),
            _right(_IMPLIES, "=>", "bool", "bool"),
            _left(_IFF, "<=>", "bool", "bool"),
            _prefix("not", "bool", _NOT),
            *(_relation(it, one, one) for it in ("=", "<>", "=")),
            (_RELATION, "<7> = <7> = <7>", "bool", one, one),
            *(_relation(it, "int", "int") for it in ("<", "<=", ">", ">=")),
            *(_relation(it, one, members) for it in ("in set", "not in set")),
            *(_relation(it, members, members) for it in ("subset", "psubset")),
            # VDMJ takes a set to have a member if the predicate mentions none of the bound names.
            *(
                (_OPEN, f"{it} {bind} & {mention} and <5>", *sources, test)
                for it in ("forall", "exists") * 2
            ),
            (_OPEN, f"exists1 {x} in set <7> & <0>", members, ["bool", {x: one}]),
            (_OPEN, f"exists1 {x} in seq <7> & <0>", ("seq", one), ["bool", {x: one}]),
            (_PRIMARY, f"is_{named}(<0>)", one),
            (_PRIMARY, f"is_(<0>, {other})", one),
            (_PRIMARY, "is_Disc(<0>)", "Shape"),
            (_PRIMARY, "pre_Half(<0>)", "int"),
            (_PRIMARY, "post_Half(<0>, <0>)", "int", "int"),
            (_PRIMARY, "inv_Small(abs <12>)", "int"),
        ]
