"""`results.h5`: everything that the later commands need. `layout` lists its names."""

from fepost.store.layout import RESULTS_FILE
from fepost.store.records import Case
from fepost.store.run import Run, open_run

__all__ = ["RESULTS_FILE", "Case", "Run", "open_run"]
