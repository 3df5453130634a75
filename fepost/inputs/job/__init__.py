"""The job file: what the user states about a model, so that a run can be repeated."""

from fepost.inputs.job.applying import apply_job
from fepost.inputs.job.loading import load_job

__all__ = ["apply_job", "load_job"]
