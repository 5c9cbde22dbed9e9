import approxbayes


def outbreak(r0, rng):
    ill, spared = 5, 495
    while ill and spared:
        ill, spared = (ill + 1, spared - 1) if rng.random() < 1 / (1 + 500 / (r0 * spared)) else (ill - 1, spared)
    return {"size": 500 - spared}


fit = approxbayes.run(outbreak, prior={"r0": "uniform(0.5, 4)"}, observed={"size": 358}, simulations=5000)
print(fit)
fit.plot().savefig("posterior.svg")
