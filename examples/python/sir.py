"""A chain-binomial epidemic in a school of 400, as an external simulator.

    sir.py BETA GAMMA SEED    simulates once, and prints the statistics
    sir.py                    serves one simulation for each line of standard input
"""
import math
import random
import sys

POPULATION = 400


def simulate(beta, gamma, seed):
    """The final size, the peak and the day of the peak, or "discard" if the outbreak fizzles."""
    rng = random.Random(seed)
    susceptible, infectious, day, peak, peak_day = POPULATION - 2, 2, 0, 2, 0
    while infectious:
        day += 1
        risk = 1 - math.exp(-beta * infectious / POPULATION)
        infected = sum(rng.random() < risk for _ in range(susceptible))
        recovered = sum(rng.random() < gamma for _ in range(infectious))
        susceptible -= infected
        infectious += infected - recovered
        if infectious > peak:
            peak, peak_day = infectious, day
    size = POPULATION - susceptible
    return f"{size} {peak} {peak_day}" if size >= 20 else "discard"


if len(sys.argv) > 1:
    print(simulate(float(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3])))
else:
    for line in sys.stdin:
        row, seed, gamma, beta = line.split()
        print(row, simulate(float(beta), float(gamma), int(seed)), flush=True)
