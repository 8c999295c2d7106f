"""Time and peak memory of compiled REC programs: `rec_programs.py [-I DIR] [FILE...]`.

With no FILE it runs the programs beside it, which allocate far more than they keep.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from maa_harness.compiler.back import c
from maa_harness.compiler.front import languages
from maa_harness.system.errors import HarnessError

RUNS = 3
# A child starts with its parent's peak memory, so the program is started by a small Python.
LAUNCHER = """
import os, sys
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
child = os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet)
_, status, usage = os.wait4(child, 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
sys.exit(status != 0)
"""


def measure(program: Path) -> tuple[float, float]:
    """Seconds of processor time, and megabytes."""
    command = [sys.executable, "-S", "-c", LAUNCHER, str(program)]
    seconds, peak = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.split()
    return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("-I", action="append", default=[], type=Path, dest="folders", metavar="DIR")
    arguments, status = parser.parse_args(), 0
    for path in arguments.files or sorted(Path(__file__).parent.glob("*.rec")):
        try:
            program = languages.load(path, arguments.folders).program
            built = c.build(program, program.main)
            seconds, megabytes = min(measure(built) for _ in range(RUNS))
            print(f"{path.stem:24}{seconds:8.2f} s{megabytes:8.0f} MB")
        except (HarnessError, subprocess.CalledProcessError) as error:
            print(error if isinstance(error, HarnessError) else f"{path}: failed", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
