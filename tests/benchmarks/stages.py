"""Print the time of each stage of one check: python -m tests.benchmarks.stages DECK OP2 OUT"""

import sys
import time
from contextlib import nullcontext
from itertools import pairwise


def main():
    starts = {"Loading libraries": time.perf_counter()}
    from fepost import cli
    from fepost.common import progress

    def note(stage, done=0, total=None):
        starts.setdefault(stage, time.perf_counter())

    progress.shown = lambda wanted: nullcontext(note)
    deck, results, out = sys.argv[1:]
    cli.prepare_process()
    cli.run(["check", deck, results, "--yield", "355", "-o", out])
    note("End")
    for (stage, start), (_, end) in pairwise(starts.items()):
        print(f"  {stage:44} {end - start:7.2f} s", file=sys.stderr)


if __name__ == "__main__":
    main()
