"""Random, well-typed Z expressions, each with its value in a small model of the toolkit.

As in Z, a sequence is a set of pairs: the model has numbers, tuples, frozensets and nothing else.
"""

import itertools
import random

# `n` hides a number from the compiler, so that neither its value nor its range is known.
PRELUDE = r"""
\begin{axdef} n, twice : \num \fun \num \where
  \forall x : \num @ n~x = x \land twice~x = 2 * x \end{axdef}
\begin{schema}{Pair} a : 0 \upto 2 \\ b : 1 \upto 3 \where a < b \end{schema}
"""
PAIRS = [(a, b) for a in range(3) for b in range(1, 4) if a < b]


class Undefined(Exception):
    pass


def need(condition):
    if not condition:
        raise Undefined
    return True


def seq(items):
    return frozenset(enumerate(items, 1))


def dom(pairs):
    return frozenset(x for x, _ in pairs)


def ran(pairs):
    return frozenset(y for _, y in pairs)


def is_function(pairs):
    return len(dom(pairs)) == len(pairs)


def is_seq(pairs):
    return dom(pairs) == upto(1, len(pairs))


def items(pairs, least=0):
    need(is_seq(pairs) and len(pairs) >= least)
    return [y for _, y in sorted(pairs, key=lambda pair: pair[0])]


def upto(low, high):
    return frozenset(range(low, high + 1))


def at(pairs, key):
    found = [y for x, y in pairs if x == key]
    return need(len(found) == 1) and found[0]


def squash(pairs):
    need(is_function(pairs) and min(dom(pairs), default=0) >= 0)
    return seq(y for _, y in sorted(pairs))


def extract(indices, pairs):
    need(min(indices, default=0) >= 0)
    return seq(y for x, y in enumerate(items(pairs), 1) if x in indices)


def comp(first, second):
    return frozenset((x, z) for x, y in first for also, z in second if y == also)


def closure(pairs):
    return pairs if comp(pairs, pairs) <= pairs else closure(pairs | comp(pairs, pairs))


def is_part(part, whole, starts):
    if not is_seq(part) or not is_seq(whole):
        return False
    return any(items(whole)[k : k + len(part)] == items(part) for k in starts if k >= 0)


def is_disjoint(sets):
    return all(not a & b for a, b in itertools.combinations(sets, 2))


# For each kind of result: a template, the kinds of its operands, and its meaning. The kinds are
# numbers, sets, relations, relations that are likely to be sequences (q), families and predicates.
FORMS = {
    "n": [
        ("{} + {}", "nn", lambda a, b: a + b),
        ("{} - {}", "nn", lambda a, b: a - b),
        (r"{} \div {}", "nn", lambda a, b: need(b) and a // b),
        (r"{} \mod {}", "nn", lambda a, b: need(b) and a % b),
        ("succ {}", "n", lambda a: need(a >= 0) and a + 1),
        (r"\# {}", "s", len),
        (r"\# {}", "r", len),
        (r"\# {}", "f", len),
        ("min {}", "s", lambda s: need(s) and min(s)),
        ("max {}", "s", lambda s: need(s) and max(s)),
        ("head {}", "q", lambda q: items(q, 1)[0]),
        ("last {}", "q", lambda q: items(q, 1)[-1]),
        ("{} {}", "rn", at),
        (r"(twice \oplus {}) {}", "rn", lambda r, a: at(r, a) if a in dom(r) else 2 * a),
        (r"\IF {} \THEN {} \ELSE 7", "p1", lambda p, a: a if p else 7),
    ],
    "s": [
        (r"\{{ {}, {} \}}", "nn", lambda a, b: frozenset((a, b))),
        (r"{} \upto {}", "nn", upto),
        (r"{} \cup {}", "ss", frozenset.union),
        (r"{} \cap {}", "ss", frozenset.intersection),
        (r"{} \setminus {}", "ss", frozenset.difference),
        (r"\nat \cap {}", "s", lambda s: frozenset(x for x in s if x >= 0)),
        (r"\dom {}", "r", dom),
        (r"\ran {}", "r", ran),
        (r"{} \limg {} \rimg", "rs", lambda r, s: frozenset(y for x, y in r if x in s)),
        (r"twice \limg {} \rimg", "s", lambda s: frozenset(2 * x for x in s)),
        (r"\bigcup {}", "f", lambda f: frozenset().union(*f)),
        (r"\bigcap {}", "f", lambda f: need(f) and frozenset.intersection(*f)),
        (r"\{{ x : {} | x \neq 0 @ 6 \div x \}}", "s", lambda s: frozenset(6 // x for x in s if x)),
        (r"\{{ x : \nat | x < {} \}} \cap \num", "n", lambda a: upto(0, a - 1)),
        (r"\{{ Pair | b > {} @ a + b \}}", "1",
         lambda k: frozenset(a + b for a, b in PAIRS if b > k)),
    ],
    "q": [
        (r"\langle {}, {} \rangle", "nn", lambda a, b: seq([a, b])),
        (r"{} \cat {}", "qq", lambda a, b: seq(items(a) + items(b))),
        ("tail {}", "q", lambda q: seq(items(q, 1)[1:])),
        ("front {}", "q", lambda q: seq(items(q, 1)[:-1])),
        ("rev {}", "q", lambda q: seq(items(q)[::-1])),
        ("squash {}", "r", squash),
        (r"squash ((1 \upto {}) \ndres {})", "nr",
         lambda k, r: squash({p for p in r if not 1 <= p[0] <= k})),
        (r"(1 \upto {}) \dres {}", "nq", lambda k, q: frozenset(p for p in q if 1 <= p[0] <= k)),
        (r"({} \upto {}) \extract {}", "nnq", lambda a, b, q: extract(upto(a, b), q)),
        (r"{} \extract {}", "sq", extract),
        (r"{} \filter {}", "qs", lambda q, s: seq(y for y in items(q) if y in s)),
        (r"\dcat \langle {}, {} \rangle", "qq", lambda a, b: seq(items(a) + items(b))),
        (r"{} \comp twice", "q", lambda q: frozenset((x, 2 * y) for x, y in q)),
        (r"\lambda i : 1 \upto {} @ i * i", "n", lambda k: seq(i * i for i in range(1, k + 1))),
        (r"{} \oplus \{{ {} \mapsto 9 \}}", "qn",
         lambda q, k: frozenset(p for p in q if p[0] != k) | {(k, 9)}),
    ],
    "r": [
        (r"\{{ {} \mapsto {}, {} \mapsto {} \}}", "nnnn", lambda *x: frozenset((x[:2], x[2:]))),
        (r"{} \dres {}", "sr", lambda s, r: frozenset(p for p in r if p[0] in s)),
        (r"{} \ndres {}", "sr", lambda s, r: frozenset(p for p in r if p[0] not in s)),
        (r"{} \rres {}", "rs", lambda r, s: frozenset(p for p in r if p[1] in s)),
        (r"{} \nrres {}", "rs", lambda r, s: frozenset(p for p in r if p[1] not in s)),
        (r"{} \oplus {}", "rr", lambda a, b: frozenset(p for p in a if p[0] not in dom(b)) | b),
        (r"{} \cup {}", "rr", frozenset.union),
        (r"{} \cap {}", "rr", frozenset.intersection),
        (r"{} \setminus {}", "rr", frozenset.difference),
        (r"{} \inv", "r", lambda r: frozenset((y, x) for x, y in r)),
        (r"{} \comp {}", "rr", comp),
        (r"{} \circ {}", "rr", lambda a, b: comp(b, a)),
        (r"{} \plus", "r", closure),
        (r"{} \bsup 2 \esup", "r", lambda r: comp(r, r)),
        (r"\id {}", "s", lambda s: frozenset((x, x) for x in s)),
        (r"{} \cross {}", "ss", lambda a, b: frozenset(itertools.product(a, b))),
        (r"\IF {} \THEN \langle 4 \rangle \ELSE \{{ 2 \mapsto {} \}}", "p1",
         lambda p, a: seq([4]) if p else frozenset({(2, a)})),
    ],
    "f": [
        (r"\{{ {}, {} \}}", "ss", lambda a, b: frozenset((a, b))),
        (r"{} \cup {}", "ff", frozenset.union),
        (r"\{{ x : {} @ \{{ x, 2 \}} \}}", "s", lambda s: frozenset(frozenset((x, 2)) for x in s)),
        (r"\power \{{ {}, 3 \}}", "n",
         lambda a: frozenset(map(frozenset, ((), (a,), (3,), (a, 3))))),
    ],
    "p": [
        *((r"{} = {}", kind * 2, lambda a, b: a == b) for kind in "nsqrf"),
        *((r"{} \subseteq {}", kind * 2, frozenset.issubset) for kind in "srf"),
        (r"{} \subset {}", "rr", lambda a, b: a < b),
        (r"{} \in {}", "ns", lambda a, s: a in s),
        (r"{} \in {}", "sf", lambda s, f: s in f),
        (r"({}, {}) \in {}", "nnr", lambda a, b, r: (a, b) in r),
        (r"{} \in \{{ {}, {} \}}", "rqr", lambda a, *others: a in others),
        (r"\{{ {} \}} = \{{ {} \}}", "qr", lambda a, b: a == b),
        (r"{} \in \seq \nat", "r", lambda r: is_seq(r) and min(ran(r), default=0) >= 0),
        (r"{} \in \iseq \num", "r", lambda r: is_seq(r) and len(ran(r)) == len(r)),
        (r"{} \in \nat \pfun \num", "r", lambda r: is_function(r) and min(dom(r), default=0) >= 0),
        (r"\LET d == {} @ {} \in d \fun \num", "sr", lambda s, r: is_function(r) and dom(r) == s),
        (r"{} \prefix {}", "qq", lambda a, b: is_part(a, b, [0])),
        (r"{} \suffix {}", "qq", lambda a, b: is_part(a, b, [len(b) - len(a)])),
        (r"{} \inseq {}", "qq", lambda a, b: is_part(a, b, range(len(b) + 1))),
        (r"\disjoint \langle {}, {}, {} \rangle", "sss", lambda *sets: is_disjoint(sets)),
        (r"\langle {}, {} \rangle \partition {}", "sss", lambda a, b, s: not a & b and a | b == s),
        (r"\forall x : {} @ x > {}", "s1", lambda s, k: all(x > k for x in s)),
        (r"\exists_1 p : {} @ second~p > {}", "r1", lambda r, k: sum(y > k for _, y in r) == 1),
        (r"\exists Pair @ a + b = {}", "1", lambda k: any(a + b == k for a, b in PAIRS)),
        (r"\forall p : Pair @ p.a < {}", "1", lambda k: all(a < k for a, _ in PAIRS)),
    ],
}  # fmt: skip


def spelt(value):
    if isinstance(value, frozenset):
        return r"\{ " + ", ".join(sorted(map(spelt, value))) + r" \}"
    return f"({', '.join(map(spelt, value))})" if isinstance(value, tuple) else str(value)


def leaf(chance, kind):
    numbers = [chance.choice([-1, 0, 1, 1, 2, 2, 3, 4]) for _ in range(chance.randint(1, 3))]
    texts = [f"(n~({x}))" if chance.random() < 0.3 else f"({x})" for x in numbers]
    if kind in "n1":
        return texts[0], numbers[0]
    if kind == "s":
        return rf"\{{ {', '.join(texts)} \}}", frozenset(numbers)
    if kind == "f":
        return rf"\{{ \{{ {texts[0]} \}} \}}", frozenset({frozenset(numbers[:1])})
    if kind == "p":
        return f"{texts[0]} < 2", numbers[0] < 2
    if chance.random() < 0.7:
        return rf"\langle {', '.join(texts)} \rangle", seq(numbers)
    pairs = (rf"{index} \mapsto {text}" for index, text in enumerate(texts, 1))
    return rf"\{{ {', '.join(pairs)} \}}", seq(numbers)


def expression(chance, kind, depth):
    """A text, and its value, which is Undefined if it has none. The kind 1 is a plain number."""
    if depth == 0 or kind == "1":
        return leaf(chance, kind)
    if kind in "qr" and chance.random() < (0.1 if kind == "q" else 0.4):
        kind = "r" if kind == "q" else "q"
    template, kinds, meaning = chance.choice(FORMS[kind])
    operands = [expression(chance, each, chance.randrange(depth)) for each in kinds]
    text = f"({template.format(*(text for text, _ in operands))})"
    try:
        need(all(value is not Undefined for _, value in operands))
        return text, meaning(*(value for _, value in operands))
    except Undefined:
        return text, Undefined


def samples(seed, count):
    """Predicates that must be true, and expressions that must fail."""
    chance, true, undefined = random.Random(seed), [], []
    for _ in range(count):
        kind = chance.choice("nsqqrrfpp")
        text, value = expression(chance, kind, 3)
        if value is not Undefined and kind == "p":
            true.append(text if value else rf"\lnot {text}")
        elif value is not Undefined:
            true.append(f"{text} = {spelt(value)}")
        elif kind != "p" and r"\IF" not in text:
            undefined.append(text)
    return true, undefined
