"""Random programs on lists, which share, cut and join them over and over."""

import itertools
import random
import re
import subprocess

import pytest

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.compiler.passes.optimiser import optimise
from maa_harness.system import toolchain

# For any list sort. `[x|xs]` is a link, and `[x]` the end of a list that is never empty.
MAY_BE_EMPTY = """
size : @ -> Nat          size(nil@) -> z; size([X|Xs]) -> s(size(Xs))
within : @ Nat -> Bool   within(nil@, N) -> yes; within([X|Xs], z) -> no;
                         within([X|Xs], s(N)) -> within(Xs, N)
join : @ @ -> @          join(nil@, Ys) -> Ys; join([X|Xs], Ys) -> [X|join(Xs, Ys)]
onto : @ @ -> @          onto(nil@, Ys) -> Ys; onto([X|Xs], Ys) -> onto(Xs, [X|Ys])
append : @ # -> @        append(nil@, Y) -> [Y|nil@]; append([X|Xs], Y) -> [X|append(Xs, Y)]
mirror : @ -> @          mirror(nil@) -> nil@; mirror([X|Xs]) -> append(mirror(Xs), X)
take : Nat @ -> @        take(s(N), [X|Xs]) -> [X|take(N, Xs)]; take(N, Xs) -> nil@
drop : Nat @ -> @        drop(s(N), [X|Xs]) -> drop(N, Xs); drop(N, Xs) -> Xs
at : @ Nat # -> #        at(nil@, N, Y) -> Y; at([X|Xs], z, Y) -> X;
                         at([X|Xs], s(N), Y) -> at(Xs, N, Y)
rest : @ -> @            rest([X|Xs]) -> Xs; rest(Xs) -> Xs
badSize : @ -> Nat       badSize(nil@) -> z; badSize([X|Xs]) -> z if size(Xs) -><- SEVEN;
                         badSize([X|Xs]) -> s(badSize(Xs))
badTake : Nat @ -> @     badTake(SEVEN, Xs) -> nil@; badTake(s(N), [X|Xs]) -> [X|badTake(N, Xs)];
                         badTake(N, Xs) -> nil@
badJoin : @ @ -> @       badJoin(nil@, Ys) -> Ys; badJoin([X|Xs], Ys) -> Ys if size(Ys) -><- SEVEN;
                         badJoin([X|Xs], Ys) -> [X|badJoin(Xs, Ys)]
"""
NEVER_EMPTY = """
size : @ -> Nat          size([X]) -> s(z); size([X|Xs]) -> s(size(Xs))
join : @ @ -> @          join([X], Ys) -> [X|Ys]; join([X|Xs], Ys) -> [X|join(Xs, Ys)]
append : @ # -> @        append([X], Y) -> [X|[Y]]; append([X|Xs], Y) -> [X|append(Xs, Y)]
mirror : @ -> @          mirror([X]) -> [X]; mirror([X|Xs]) -> append(mirror(Xs), X)
take : Nat @ -> @        take(s(N), [X|Xs]) -> [X|take(N, Xs)]; take(N, [X|Xs]) -> [X];
                         take(N, Xs) -> Xs
drop : Nat @ -> @        drop(s(N), [X|Xs]) -> drop(N, Xs); drop(N, Xs) -> Xs
front : @ -> @           front([X|[Y]]) -> [X]; front([X|Xs]) -> [X|front(Xs)]; front(Xs) -> Xs
last : @ -> #            last([X]) -> X; last([X|Xs]) -> last(Xs)
rest : @ -> @            rest([X|Xs]) -> Xs; rest(Xs) -> Xs
badMirror : @ -> @       badMirror([X]) -> [X]; badMirror([X|Xs]) -> [X|Xs] if size(Xs) -><- SEVEN;
                         badMirror([X|Xs]) -> append(badMirror(Xs), X)
"""
# The elements of each list sort, its functions, and whether a link has its element first.
LISTS = {"A": ("Nat", MAY_BE_EMPTY, True), "B": ("A", MAY_BE_EMPTY, False)}
LISTS["C"] = ("Bool", NEVER_EMPTY, True)


def numeral(n):
    return "s(" * n + "z" + ")" * n


def declarations(sort):
    """Each function's parameters and result, and the rules of them all."""
    element, text, is_first = LISTS[sort]
    text = text.replace("@", sort).replace("#", element).replace("SEVEN", numeral(7))
    heads = re.findall(r"^(\w+) : (.*?) -> (\w+)", text, re.MULTILINE)
    text = re.sub(r"^\w+ : .*? -> \w+", "", text, flags=re.MULTILINE).replace(";", "\n")
    text = re.sub(rf"\b({'|'.join(name for name, *_ in heads)}|[XY]s?)\b", rf"\1{sort}", text)
    while "[" in text:
        text = re.sub(r"\[(\w+)\]", rf"one{sort}(\1)", text)
        fields = r"\1, \2" if is_first else r"\2, \1"
        text = re.sub(r"\[(\w+)\|([^][]+)\]", rf"link{sort}({fields})", text)
    return {name + sort: (taken.split(), result) for name, taken, result in heads}, text


class Program:
    """For each list sort, `churn` makes two new lists from two old ones, so many times."""

    def __init__(self, seed):
        self.random, self.functions, self.rules = random.Random(seed), {}, []
        self.constructors = {"z": ([], "Nat"), "s": (["Nat"], "Nat")}
        self.constructors |= {"yes": ([], "Bool"), "no": ([], "Bool")}
        for sort, (element, text, is_first) in LISTS.items():
            end = (
                {f"one{sort}": ([element], sort)}
                if text is NEVER_EMPTY
                else {f"nil{sort}": ([], sort)}
            )
            link = [element, sort] if is_first else [sort, element]
            self.constructors |= {**end, f"link{sort}": (link, sort)}
            functions, rules = declarations(sort)
            self.functions |= functions
            self.rules.append(rules)

    def term(self, sort, depth, given):
        fitting = {**self.constructors, **self.functions}.items()
        calls = [(name, taken) for name, (taken, result) in fitting if result == sort]
        calls = [it for it in calls if it[1] and all(each in given for each in it[1])]
        if not depth or not calls:
            return self.random.choice(given[sort])
        name, taken = self.random.choice(calls)
        parts = (self.term(each, self.random.randrange(depth), given) for each in taken)
        return f"{name}({', '.join(parts)})"

    def text(self, variants, turns):
        signatures, rules, terms = dict(self.functions), list(self.rules), []
        start = {"A": "linkA(z, linkA(s(z), nilA))", "C": "linkC(no, oneC(yes))"}
        start["B"] = f"linkB(linkB(nilB, nilA), {start['A']})"
        for sort, number in itertools.product(LISTS, range(variants)):
            name, xs, ys = f"churn{sort}{number}", f"Xs{sort}", f"Ys{sort}"
            signatures[name] = ["Nat", sort, sort], sort
            given = {"Nat": ["small(N)", numeral(3), numeral(8)], "Bool": ["yes", "no"]}
            given |= {"A": ["linkA(small(N), linkA(small(s(N)), nilA))"], sort: [xs, ys]}
            element = {"A": "small(N)", "B": given["A"][0], "C": f"withinA({start['A']}, small(N))"}
            grown = f"join{sort}({self.term(sort, 3, given)}, append{sort}({ys}, {element[sort]}))"
            new = f"take{sort}({numeral(40)}, {grown})", f"cut{sort}({self.term(sort, 4, given)})"
            rules += [f"{name}(z, {xs}, {ys}) -> join{sort}({xs}, {ys})"]
            rules += [f"{name}(s(N), {xs}, {ys}) -> {name}(N, {', '.join(new)})"]
            terms += [f"{name}({count}, {start[sort]}, {start[sort]})" for count in turns]
        for sort in LISTS:
            signatures[f"cut{sort}"] = [sort], sort
            rules += [f"cut{sort}(Xs{sort}) -> take{sort}({numeral(25)}, Xs{sort})"]
        # Each function is also called at the one place where a near miss goes wrong.
        long = {
            sort: f"churn{sort}0({numeral(60)}, {start[sort]}, {start[sort]})" for sort in LISTS
        }
        for (name, (taken, _)), n in itertools.product(self.functions.items(), (6, 7, 8)):
            given = {
                sort: f"take{sort}({numeral(n)}, join{sort}({it}, join{sort}({it}, {it})))"
                for sort, it in long.items()
            }
            given |= {"Nat": numeral(n), "Bool": "no"}
            terms.append(f"{name}({', '.join(given[each] for each in taken)})")
        signatures |= {"small": (["Nat"], "Nat"), "times": (["Nat", "Nat"], "Nat")}
        signatures["plus"] = signatures["times"]
        rules += [f"small({numeral(11).replace('z', 'N')}) -> small(N)", "small(N) -> N"]
        rules += ["plus(z, N) -> N", "plus(s(M), N) -> s(plus(M, N))"]
        rules += ["times(z, N) -> z", "times(s(M), N) -> plus(N, times(M, N))"]
        variables = [f"X{x} Y{x} : {it[0]}\nXs{x} Ys{x} : {x}" for x, it in LISTS.items()]
        return "\n".join([
            "REC-SPEC Lists", "SORTS", "Nat Bool A B C",
            "CONS", *_declared(self.constructors), "OPNS", *_declared(signatures),
            "VARS", "M N : Nat", *variables, "RULES", *rules, "EVAL", *terms, "END-SPEC", "",
        ])  # fmt: skip


def _declared(signatures):
    return [
        f"{name} : {' '.join(taken)} -> {result}" for name, (taken, result) in signatures.items()
    ]


TURNS = [numeral(2), numeral(9), f"times({numeral(50)}, {numeral(60)})"]
SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def printed(program):
    done = subprocess.run([program], capture_output=True, text=True, check=False)
    return done.returncode, done.stdout.splitlines(), done.stderr


def load(path, text):
    path.write_text(text)
    return languages.load(path)


def test_random_programs_give_what_they_do_plainly(tmp_path):
    source = Program(seed=1)
    program = load(tmp_path / "lists.rec", source.text(2, TURNS)).program
    recognised = {each.name for each in optimise([program.main]).on_lists}
    assert recognised == {it for it in source.functions if not it.startswith(("bad", "rest"))}
    plain = printed(c.build(program, program.main, optimise=False))
    assert plain[0] == 0
    assert printed(c.build(program, program.main)) == plain


@pytest.mark.thorough
def test_more_of_them_under_the_sanitizers(tmp_path):
    try:
        subprocess.run([toolchain.build_c({"a.c": "int main(void) {}"}, SANITIZERS)], check=True)
    except (toolchain.BuildError, subprocess.CalledProcessError):
        pytest.skip("this C compiler has no AddressSanitizer")
    program = load(tmp_path / "lists.rec", Program(seed=2).text(8, TURNS)).program
    flags = [*c.flags(optimise=False), *SANITIZERS]
    built = toolchain.build_c(c.sources(program, program.main), flags)
    assert printed(built) == printed(c.build(program, program.main, optimise=False))
