import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import approxbayes as ab
from approxbayes._identity import Identity

PRIOR = {"mu": "normal(0, 1)"}
QUICK = {"simulations": 300, "accept": 150, "adjust": "linear", "threads": 2}


def normal(sd):
    return lambda mu: {"x": random.gauss(mu, sd)}


@pytest.mark.parametrize("sampler", ["prior", "auto"])
def test_a_closure_gives_the_exact_posterior(sampler):
    fit = ab.run(normal(0.5), PRIOR, {"x": 1}, simulations=3000, sampler=sampler)
    # It is N(0.8, 0.2). A seventh of its SD is three standard errors of an estimate from 450 rows.
    assert fit["mu"].mean == pytest.approx(0.8, abs=0.2**0.5 / 7)
    assert fit["mu"].sd == pytest.approx(0.2**0.5, rel=1 / 7)
    assert ("rounds" in fit.summary) == (sampler == "auto")


def test_every_generator_follows_the_seed_on_any_number_of_cores():
    captured = np.random.default_rng()

    def simulate(theta, rng):
        return theta.mu + np.array([random.random(), np.random.rand(), rng.random(), captured.random()])

    def sample(**options):
        return ab.run(simulate, PRIOR, [0.5] * 4, **{**QUICK, **options}).sample

    before = random.getstate(), captured.bit_generator.state
    assert sample() == sample(threads=1) == sample(fork=False) != sample(seed=2)
    assert (random.getstate(), captured.bit_generator.state) == before


def test_a_function_gives_the_numbers_of_a_program(command_line, tmp_path):
    (tmp_path / "sim.py").write_text(
        "import random, sys\nfor line in sys.stdin:\n    row, seed, mu = line.split()\n    random.seed(int(seed))\n"
        "    print(row, random.gauss(float(mu), 0.5), flush=True)\n"
    )
    (tmp_path / "run.toml").write_text(
        f"model = 'm'\nobserved = {{ x = 1 }}\nprior = {{ mu = 'normal(0, 1)' }}\n"
        f"[simulator]\ncommand = ['{sys.executable}', 'sim.py']\nmode = 'worker'\noutputs = ['x']\n"
    )
    expected = command_line("run", tmp_path / "run.toml", "-n", 300, "--accept", 150, "--out", tmp_path / "out")
    fit = ab.run(normal(0.5), PRIOR, {"x": 1}, simulations=300, accept=150)
    assert fit.summary["parameters"] == expected["parameters"]
    assert ab.infer(fit.table, observed={"x": 1}, accept=150)["mu"] == fit["mu"]


def test_stored_rows_are_reused_only_by_their_own_function(tmp_path):
    calls = tmp_path / "calls"
    settings = {"shift": 0}

    def logged(sd):
        def simulate(mu):
            with calls.open("a") as log:
                log.write(f"{os.getpid()}\n")
            return random.gauss(mu + settings["shift"], sd)
        return simulate

    def run(function, rows):
        return ab.run(function, PRIOR, 1, **{**QUICK, "simulations": rows, "out": tmp_path / "out"})

    run(logged(0.5), 300)
    assert len(set(calls.read_text().split()) - {str(os.getpid())}) == 2
    run(logged(0.5), 400)
    assert len(calls.read_text().split()) == 400
    with pytest.raises(ab.InputError, match="other simulations"):
        run(logged(0.6), 500)
    settings["shift"] = 1
    with pytest.raises(ab.InputError, match="not what the model gives now"):
        run(logged(0.5), 500)


def test_a_function_s_identity_follows_what_it_uses_and_nothing_else():
    def defined(text):
        names = {"__name__": "__main__"}
        exec(text, names)
        identity = Identity(names["f"])
        return identity.code, identity.state

    source = "K = 1\nSEEN = [1]\nclass C:\n    def g(self): return K + 2\ndef f(x): return C().g() * SEEN[0]\n"
    assert defined(source) == defined("# a comment\nother = 3\n" + source)
    for old, new in [("K = 1", "K = 2"), ("+", "-")]:
        assert defined(source.replace(old, new))[0] != defined(source)[0]
    changed = defined(source.replace("[1]", "[2]"))
    assert (changed[0] == defined(source)[0]) and changed[1] != defined(source)[1]


def alive(pid):
    stat = Path(f"/proc/{pid}/stat")
    return stat.exists() and stat.read_text().rpartition(")")[2].split()[0] != "Z"


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs /proc")
def test_errors_crashes_and_time_limits_fail_only_their_rows(tmp_path):
    def simulate(k, mu):
        if k == 1:
            raise KeyError("lost")
        if k == 2:
            os._exit(1)
        if k == 3:
            subprocess.run(f"(setsid sleep 600 & echo $! >>{tmp_path}/pids); sleep 600", shell=True)
        return None if k == 4 else {"x": random.gauss(mu, 1), "twice": [2 * mu][k - k]}

    with pytest.warns(ab.AbcWarning, match="simulations-failed"):
        prior = {"k": "categorical(2, 2, 2, 10, 84)", **PRIOR}
        fit = ab.run(simulate, prior, {"x": 1}, latent="twice", timeout=0.3, out=tmp_path, **QUICK)
    failures = (tmp_path / "table.failures.txt").read_text()
    assert all(cause in failures for cause in ("KeyError: 'lost' (test_run.py", "ended without", "within 0.3 s"))
    assert fit.parameters == ["k", "mu", "twice"] and set(fit.sample["k"]) == {5} and fit.summary["discarded"] > 0
    assert not any(map(alive, (tmp_path / "pids").read_text().split()))


def test_a_simulator_that_cannot_work_says_why():
    with pytest.raises(ab.InputError, match="but the prior has mu"):
        ab.run(lambda a, b: a, PRIOR, {"x": 1})
    with pytest.raises(ab.InputError, match="gave y, but no x"):
        ab.run(lambda mu: {"y": mu}, PRIOR, {"x": 1})
    with pytest.raises(ab.InputError, match="unifrom"):
        ab.run(normal(1), {"mu": "unifrom(0, 1)"}, {"x": 1})


SCRIPT = """
import approxbayes, os, random, time
def simulate(mu):
    with open("calls", "a") as log:
        log.write(f"{os.getpid()}\\n")
    time.sleep(600 if os.path.exists("hang") and os.path.getsize("calls") > 600 else 0)
    return random.gauss(mu, 1)
try:
    print(approxbayes.run(simulate, {"mu": "normal(0, 1)"}, 1, simulations=300, accept=150, threads=2, out="out"))
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs /proc")
@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupt_leaves_no_process_and_loses_no_row(ending, tmp_path):
    (tmp_path / "hang").touch()
    calls = tmp_path / "calls"
    session = subprocess.Popen(
        [sys.executable, "-c", SCRIPT],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )
    while not calls.exists() or calls.stat().st_size <= 600:
        assert session.poll() is None
        time.sleep(0.05)
    children = Path(f"/proc/{session.pid}/task/{session.pid}/children").read_text().split()
    session.send_signal(ending)
    assert session.communicate(timeout=60)[0] == (b"interrupted\n" if ending == signal.SIGINT else b"")
    deadline = time.monotonic() + (30 if ending == signal.SIGKILL else 0)
    while any(map(alive, children)) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert len(children) >= 2 and not any(map(alive, children))
    (tmp_path / "hang").unlink()
    again = subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, capture_output=True, text=True, check=True)
    # Only the calls that were under way are made again.
    assert "300 simulations" in again.stdout and "failed" not in again.stderr and len(calls.read_text().split()) < 310
