"""A script written against the first release of the Python package. Do not edit."""

import random

import approxbayes


def check(fit):
    """mu is N(0, 1), and x = 2 is mu plus N(0, 1), so the posterior is N(1, 1/2)."""
    assert abs(fit["mu"].mean - 1) < 0.15, fit


def reading(mu):
    return {"x": random.gauss(mu, 1)}


fit = approxbayes.run(reading, prior={"mu": "normal(0, 1)"}, observed={"x": 2}, simulations=4000, accept=800, seed=1)
check(fit)
check(approxbayes.infer(fit.table, ["mu"], observed={"x": 2}, accept=800))

random.seed(1)
mu = [random.gauss(0, 1) for _ in range(4000)]
x = [random.gauss(each, 1) for each in mu]
check(approxbayes.infer({"mu": mu, "x": x}, ["mu"], observed={"x": 2}, tolerance=0.2))
print(approxbayes.choose({"a": {"x": x[:2000]}, "b": {"x": x[2000:]}}, observed={"x": 0}, accept=2000))
print(approxbayes.validate({"mu": mu, "x": x}, ["mu"], cases=20, tolerance=0.1))
print("all well")
