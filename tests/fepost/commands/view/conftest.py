import pytest

import fepost
from fepost.commands.view import opengl
from tests.support.paths import EXAMPLES, cover
from tests.support.programs import lacks


@pytest.fixture(scope="session")
def needs_opengl():
    try:
        opengl.working_backend(window=False)
    except fepost.InputError:
        lacks("opengl")


@pytest.fixture(scope="session")
def out(tmp_path_factory):
    """The demo cover to UR S21, where load case 4 has a lower allowable than the others."""
    folder = tmp_path_factory.mktemp("view") / "out"
    job = EXAMPLES / "beam_stiffened" / "job.toml"
    fepost.check(*cover("beam_stiffened"), job=job, out=folder, time_steps=True)
    return folder
