"""What the optimiser costs on large texts of plain shapes: `growth.py [SHAPE...]`.

An optimised build may take five times the processor time of a plain one. Ten times the input may
take twelve times the time and the memory. Each figure is of a whole cold `maa spec build`, with
its C compiler.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

MAX_PLAIN_BUILDS, MAX_FOR_TENFOLD = 5, 12


def rules(count: int) -> str:
    """Each function calls the one before from both of its rules."""
    declared = "".join(f"f{n} : N -> N\n" for n in range(count))
    defined = "".join(
        f"f{n}(z) -> f{n - 1}(s(z))\nf{n}(s(X)) -> f{n - 1}(X)\n" for n in range(1, count)
    )
    return (
        f"REC-SPEC Chain\nSORTS\nN\nCONS\nz : -> N\ns : N -> N\nOPNS\n{declared}VARS\nX : N\n"
        f"RULES\nf0(X) -> X\n{defined}EVAL\nf{count - 1}(z)\nEND-SPEC\n"
    )


def chain(count: int, main: str = "PRINT (F (1))") -> str:
    bodies = ["X", *(f"(F{n} (X) + 1) mod 100" for n in range(count))]
    names = [*(f"F{n}" for n in range(count)), "F"]
    functions = "".join(
        f"function {name} (X : Nat) : Nat is return {body} end function\n"
        for name, body in zip(names, bodies, strict=True)
    )
    process = f"process MAIN [PRINT : any] is {main}; stop end process"
    return f"module CHAIN is\n{functions}{process}\nend module\n"


def chain_in_a_loop(count: int) -> str:
    loop = "for I := 0 while I < 99 by I := I + 1 loop Y := F (Y) end loop"
    return chain(count, f"var I, Y : Nat in Y := 0; {loop}; PRINT (Y) end var")


def words(count: int) -> str:
    """Every function has a shortcut to be guessed and proved, so this spends the whole budget."""
    functions = "".join(
        f"function F{n + 1} (X, Y : Octet) : Octet is "
        f"return (F{n} (X, Y) xor Y) xor x{n % 251:02X} end function\n"
        for n in range(count)
    )
    loop = f"for I := 0 while I < 99 by I := I + 1 loop Y := F{count} (Y, x5A) end loop"
    return (
        "module WORDS (BIT, OCTET, OCTETVALUES) is\n"
        f"function F0 (X, Y : Octet) : Octet is return X and Y end function\n{functions}"
        f"process MAIN [PRINT : any] is var I : Nat, Y : Octet in Y := x01; {loop}; PRINT (Y) "
        "end var; stop end process\nend module\n"
    )


def table(count: int) -> str:
    numbers = ", ".join(str(n * n % 65521) for n in range(count))
    return f"values T = [{numbers}]\nfunctions\nMain : () -> nat\nMain() == T(7)\n"


def cases(count: int) -> str:
    arms = ", ".join(f"{n} -> [{n * n % 65521}]" for n in range(count))
    return (
        f"functions\nf : nat -> seq of nat\nf(n) == cases n : {arms}, others -> [] end;\n"
        "Main : () -> nat\nMain() == len conc [f(n) | n in set {1, ..., 99}]\n"
    )


# The file's name, its text, and the larger of its two sizes.
SHAPES: dict[str, tuple[str, Callable[[int], str], int]] = {
    "rules": ("chain.rec", rules, 300),
    "chain": ("CHAIN.lnt", chain, 3000),
    "chain-in-a-loop": ("CHAIN.lnt", chain_in_a_loop, 3000),
    "words": ("WORDS.lnt", words, 3000),
    "table": ("table.vdmsl", table, 10_000),
    "cases": ("cases.vdmsl", cases, 900),
}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of_building(name: str, text: str, *options: str) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, name)).write_text(text)
        command = ["maa", "spec", "build", str(path), "-o", f"{folder}/program", *options]
        child = subprocess.Popen(command, env={**os.environ, "MAA_CACHE": f"{folder}/cache"})
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode:
        raise subprocess.CalledProcessError(child.returncode, command)
    unit = 1e6 if sys.platform == "darwin" else 1e3
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / unit)


def main() -> int:
    status = 0
    for shape in sys.argv[1:] or SHAPES:
        name, write, size = SHAPES[shape]
        small, large = (cost_of_building(name, write(n)) for n in (size // 10, size))
        plain = [cost_of_building(name, write(n), "--no-optimise") for n in (size // 10, size)]
        builds = max(a.seconds / b.seconds for a, b in zip((small, large), plain, strict=True))
        time, memory = (a / b for a, b in zip(large, small, strict=True))
        holds = builds <= MAX_PLAIN_BUILDS and max(time, memory) <= MAX_FOR_TENFOLD
        status |= not holds
        print(
            f"{shape:16}{size:7,}:{large.seconds:6.1f} s{large.megabytes:5.0f} MB,"
            f"{builds:5.1f} plain builds; ten times the input takes{time:5.1f} times the time"
            f" and{memory:5.1f} the memory{'' if holds else '  MISSED'}",
            flush=True,
        )
    return status


if __name__ == "__main__":
    sys.exit(main())
