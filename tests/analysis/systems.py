"""Seeded random texts: rules with premises, in REC or LOTOS, and LNT statements."""

CONSTRUCTORS = {"z": 0, "e": 0, "s": 1, "p": 2}
FUNCTIONS = {"f": 2, "g": 1, "h": 1}
VARIABLES = ("X", "Y", "U", "V")


def random_term(random, symbols, leaves, depth):
    if depth == 0 or random.random() < 0.35:
        return random.choice(leaves)
    name = random.choice(list(symbols))
    return name, *(random_term(random, symbols, leaves, depth - 1) for _ in range(symbols[name]))


def variables(term):
    return [term] if isinstance(term, str) else [v for part in term[1:] for v in variables(part)]


def random_rule(random, language):
    """LOTOS has no premise of inequality. Its rules are shallow, so that more of them overlap."""
    is_rec, name = language == "rec", random.choice(list(FUNCTIONS))
    parts = (
        random_term(random, CONSTRUCTORS, VARIABLES, 1 + is_rec) for _ in range(FUNCTIONS[name])
    )
    left = name, *parts
    leaves, symbols = [*variables(left), *variables(left), ("z",)], CONSTRUCTORS | FUNCTIONS
    conditions = [
        (
            random_term(random, symbols if is_rec else FUNCTIONS, leaves, 1),
            random_term(random, symbols, leaves, is_rec),
            not is_rec or random.random() < 0.5,
        )
        for _ in range(random.choice((0, 0, 0, 1) if is_rec else (0, 0, 1, 1, 2)))
    ]
    return left, random_term(random, symbols, leaves, random.choice((0, 2)) + is_rec), conditions


def random_system(random, language):
    return [random_rule(random, language) for _ in range(random.randint(2, 6))]


def text_of(term):
    if isinstance(term, str):
        return term
    return f"{term[0]}({', '.join(map(text_of, term[1:]))})" if term[1:] else term[0]


def as_rec(rules):
    def declared(symbols):
        return [f"{name} : {'T ' * count}-> T" for name, count in symbols.items()]

    lines = ["REC-SPEC Random", "SORTS", "T", "CONS", *declared(CONSTRUCTORS), "OPNS"]
    lines += [*declared(FUNCTIONS), "VARS", f"{' '.join(VARIABLES)} : T", "RULES"]
    for left, right, conditions in rules:
        tests = [
            f" if {text_of(a)} {'-><-' if same else '->/<-'} {text_of(b)}"
            for a, b, same in conditions
        ]
        lines.append(f"{text_of(left)} -> {text_of(right)}{''.join(tests)}")
    return "\n".join([*lines, "EVAL", "END-SPEC", ""])


def as_lotos(rules):
    def declared(symbols, note):
        return [f"{name} {note} : {', '.join('T' * n)} -> T" for name, n in symbols.items()]

    lines = ["specification Random : noexit type Terms is sorts T opns"]
    lines += [*declared(CONSTRUCTORS, "(*! constructor *)"), *declared(FUNCTIONS, "")]
    lines += [f"eqns forall {', '.join(VARIABLES)} : T ofsort T"]
    for left, right, conditions in rules:
        premises = ", ".join(f"{text_of(a)} = {text_of(b)}" for a, b, _ in conditions)
        lines.append(f"{premises}{' => ' * bool(premises)}{text_of(left)} = {text_of(right)};")
    # An operation without equations would be taken as external. These never apply.
    for name in sorted(FUNCTIONS.keys() - {left[0] for left, _, _ in rules}):
        lines.append(f"z = e => {text_of((name, *VARIABLES[: FUNCTIONS[name]]))} = z;")
    return "\n".join([*lines, "endtype behaviour stop endspec", ""])


def random_lnt(random):
    """Two functions of assignments, assertions, loops, and cases that may miss or overlap."""

    def term(depth=2):
        symbols = CONSTRUCTORS | {"f": 2, "g": 1} if random.random() < 0.4 else CONSTRUCTORS
        return text_of(random_term(random, symbols, ("X", "Y", "U", "U", ("z",)), depth))

    def test():
        return f"{term(1)} {random.choice(('==', '!='))} {term(0)}"

    def arm(depth):
        binding = ["s (U)", "p (U, any)", "p (any, U)", "p (U, z)", "s (s (U))", "U"]
        options = random.sample(random.choice((binding, binding, ["z", "e", "s (any)", "any"])), 2)
        guard = f" where {test()}" if random.random() < 0.3 else ""
        return f"{' | '.join(options[: random.randint(1, 2)])}{guard} -> {block(depth)}"

    def statement(depth):
        target = random.choice("XYU")
        match random.randrange(8 if depth else 3):
            case 0 | 1:
                return f"{target} := {term()}"
            case 2:
                return f"assert {test()}" if random.random() < 0.5 else f"{target} := U"
            case 3:
                return f"if {test()} then {block(depth - 1)}; return {term()} end if"
            case 4:
                step = f"case {target} in s (U) -> {block(depth - 1)}; {target} := U end case"
                return f"while {target} != z loop {step} end loop"
        arms = " | ".join(arm(depth - 1) for _ in range(random.randint(1, 3)))
        return f"case {target} in {arms} end case"

    def block(depth):
        return "; ".join(statement(depth) for _ in range(random.randint(1, 1 + bool(depth))))

    return f"""module random is
type T is z, e, s (A : T), p (B, C : T) with "==", "!=" end type
function f (in var X, Y : T) : T is var U : T in U := z; {block(2)}; return {term(1)} end var
end function
function g (in var X : T) : T is var Y, U : T in Y := e; U := z; {block(1)}; return Y end var
end function
end module
"""
