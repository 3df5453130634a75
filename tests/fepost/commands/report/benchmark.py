"""Size and speed of the report of a ship of about 100,000 panels.

python -m tests.fepost.commands.report.benchmark FOLDER
"""

import sys
import time
from pathlib import Path

import fepost
from fepost.commands.report.api import write_report
from tests.benchmarks.ship import YIELD, write_ship
from tests.fepost.commands.report.browser import Browser

SHELLS, LOAD_CASES = 425_000, 6  # one shell between stiffeners, so about four to a panel
ACTIONS = {
    "frame while turning": "report.viewer.draw(1)",
    "frame at rest": "report.viewer.draw(2)",
    "sort": "document.querySelector('[data-sort=tau] button').click()",
    "filter": "(e => (e.value = '>0.5', e.oninput()))(document.querySelector('[data-filter=eta]'))",
}


def main(folder):
    out = folder / "out"
    if not out.exists():
        write_ship(folder, SHELLS, LOAD_CASES, mesh=1)
        fepost.check(folder / "ship.bdf", folder / "ship.op2", yield_stress=YIELD, out=out)
    start = time.process_time()
    page, workbook = write_report(out)
    print(f"{fepost.load(out).summary['counts']['panels']} panels")
    print(f"write: {time.process_time() - start:.1f} s of CPU")
    for path in (page, workbook):
        print(f"{path.name}: {path.stat().st_size / 1e6:.1f} MB")
    browser = Browser(folder / "profile")
    try:
        start = time.monotonic()
        browser.open(page)
        print(f"open: {time.monotonic() - start:.1f} s")
        for name, script in ACTIONS.items():
            timed = f"(start => ({script}, performance.now() - start))(performance.now())"
            print(f"{name}: {min(browser.value(timed) for _ in range(3)):.0f} ms")
    finally:
        browser.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
