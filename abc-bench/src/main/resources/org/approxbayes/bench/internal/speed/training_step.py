"""Prints the microseconds that PyTorch takes for one training step of abc's density network, on one thread.

usage: training_step.py CONTEXT TARGETS STEPS

The layers, masks, batch, clipping and optimiser are abc's. PyTorch gets its own fused SiLU, and is spared the bounds on
the outputs and the running mean of the weights.
"""

import sys
import time

import torch

WIDTH = 63
BATCH = 128
BATCHES = 100


class Masked(torch.nn.Linear):
    """A layer in which a unit sees the sources whose degree is at most its own."""

    def __init__(self, sources: list[int], units: list[int]) -> None:
        super().__init__(len(sources), len(units))
        self.mask = (torch.tensor(sources) <= torch.tensor(units)[:, None]).float()

    def forward(self, input: torch.Tensor) -> torch.Tensor:
        return torch.nn.functional.linear(input, self.weight * self.mask, self.bias)


def microseconds(context: int, targets: int, steps: int) -> float:
    components = max(3, min(8, 24 // targets))
    plain = WIDTH // 2
    inputs = [0] * context + list(range(1, targets + 1))
    hidden = [0] * plain + [1 + u * (targets - 1) // (WIDTH - plain) for u in range(WIDTH - plain)]
    layers = [Masked(inputs, hidden), Masked(hidden, hidden), Masked(hidden, hidden)]
    last = Masked(inputs + hidden, [k // (3 * components) for k in range(3 * components * targets)])
    weights = list(torch.nn.ModuleList([*layers, last]).parameters())
    optimiser = torch.optim.AdamW(weights, lr=0.003, foreach=True)
    rows = torch.randn(BATCHES, BATCH, context + targets)

    def step(batch: torch.Tensor) -> None:
        units = batch
        for layer in layers:
            units = torch.nn.functional.silu(layer(units))
        logit, mean, log_sd = last(torch.cat([batch, units], 1)).view(BATCH, targets, 3, components).unbind(2)
        z = (batch[:, context:, None] - mean) * torch.exp(-log_sd)
        loss = -torch.logsumexp(torch.log_softmax(logit, 2) - log_sd - 0.5 * z * z, 2).sum() / BATCH
        optimiser.zero_grad(set_to_none=True)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(weights, 5.0)
        optimiser.step()

    for i in range(BATCHES):
        step(rows[i])
    start = time.perf_counter()
    for i in range(steps):
        step(rows[i % BATCHES])
    return 1e6 * (time.perf_counter() - start) / steps


if __name__ == "__main__":
    torch.set_num_threads(1)
    torch.manual_seed(1)
    print(microseconds(*map(int, sys.argv[1:])))
