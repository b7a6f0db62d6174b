"""Run random buildings for two days each, and report any failure or open balance.

Usage: python -m benchmarks.convergence [COUNT] [FIRST_SEED]
"""

import argparse
import sys
import tempfile
from pathlib import Path

from tqdm import tqdm

import nodal
from benchmarks.generator import random_case

BALANCE_TOLERANCE = 1e-6


def problem_of(seed: int, folder: Path) -> str | None:
    simulation = nodal.Simulation(random_case(seed, folder))
    try:
        simulation.advance_to(simulation.default_stop)
    except (nodal.SimulationError, nodal.InputError) as error:
        return str(error)
    for name, balance in simulation.balances().items():
        if not balance.error <= BALANCE_TOLERANCE:
            return f"the balance of {name} is open: {balance}"
    return None


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("first_seed", type=int, nargs="?", default=0)
    args = parser.parse_args()
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in tqdm(range(args.first_seed, args.first_seed + args.count), disable=None):
            if problem := problem_of(seed, Path(folder)):
                failures += 1
                print(f"seed {seed}: {problem}", flush=True)
    print(f"{args.count - failures} of {args.count} buildings ran with closed balances.")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
