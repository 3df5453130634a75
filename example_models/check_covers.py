"""Check the example covers for buckling, and list the worst panel of each."""

from pathlib import Path

import fepost

for results in sorted(Path(__file__).parent.glob("*/*.op2")):
    result = fepost.check(results.with_suffix(".bdf"), results, yield_stress=355)
    worst = result.summary["worst"]
    print(
        f"{results.stem:16} {len(result.panels['eta']):4} panels  {result.verdict:5} "
        f"eta {worst['eta']:.2f} ({worst['mode']}, element {worst['element']})"
    )
