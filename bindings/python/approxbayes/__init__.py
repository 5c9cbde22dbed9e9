"""Approximate Bayesian Computation, for models with a simulator but no likelihood.

    import approxbayes, random

    def simulate(mu):
        return {"mean": sum(random.gauss(mu, 1) for _ in range(10)) / 10}

    fit = approxbayes.run(simulate, prior={"mu": "normal(0, 3)"}, observed={"mean": 1.2})
    print(fit)
    fit.plot().savefig("posterior.svg")

The work is done by the abc engine, which is inside this package and needs Java 17 or newer.
"""

from ._commands import choose, infer, run, validate
from ._errors import AbcError, AbcWarning, InputError, JavaNotFoundError
from ._results import Marginal, ModelChoice, Posterior, Validation

__all__ = [
    "AbcError",
    "AbcWarning",
    "InputError",
    "JavaNotFoundError",
    "Marginal",
    "ModelChoice",
    "Posterior",
    "Validation",
    "choose",
    "infer",
    "run",
    "validate",
]
