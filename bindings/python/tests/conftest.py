import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import approxbayes

os.environ["MPLBACKEND"] = "agg"


@pytest.fixture(scope="session")
def sims():
    """a is uniform, and s and t measure it."""
    rng = np.random.default_rng(1)
    a = rng.uniform(0, 10, 2000)
    return pd.DataFrame({"a": a, "s": rng.normal(a, 0.5), "t": rng.normal(2 * a, 2)})


@pytest.fixture(scope="session")
def command_line():
    """Gives the JSON that a command prints."""
    launcher = Path(approxbayes.__file__).parent / "engine" / "bin" / "abc"

    def printed(*arguments):
        environment = {"ABC_CACHE": os.path.expanduser("~/.cache/approxbayes"), **os.environ}
        words = ["sh", launcher, *map(str, arguments), "--json"]
        return json.loads(subprocess.run(words, check=True, capture_output=True, env=environment).stdout)

    return printed
