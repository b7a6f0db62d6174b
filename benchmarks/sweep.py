"""Time a study of the example house on one core and on two, and compare its table with Dask's.

Usage: python -m benchmarks.sweep [--variants 100] [--days 365]

Times are by the wall clock, start-up included, so the machine must be quiet. Needs the dask extra.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from distributed import LocalCluster

HOUSE = Path(__file__).parents[1] / "examples/house/house.toml"
FACTORS = (
    "ctrl.comfort.initial=18:22",
    "construction.outer_wall.layers[2].thickness_m=0.05:0.3",
    "branch.*_leak.control=0.5:3",
)
LEAST_GAIN = 1.6


def study(variants: int, days: float, *options: str) -> tuple[float, bytes]:
    """The seconds that `nodal sweep` takes, and its table."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "study.csv")
        command = [sys.executable, "-m", "nodal", "sweep", str(HOUSE), "-q", "-o", str(table)]
        command += [f"--samples={variants}", f"--stop={days * 86400}", *options]
        began = time.perf_counter()
        subprocess.run([*command, *(f"--vary={factor}" for factor in FACTORS)], check=True)
        return time.perf_counter() - began, table.read_bytes()


def main() -> None:
    parser = argparse.ArgumentParser(description="Time nodal sweep on one core, two, and Dask.")
    parser.add_argument("--variants", type=int, default=100)
    parser.add_argument("--days", type=float, default=365)
    args = parser.parse_args()
    study(1, 1)  # compiles the solver, if need be
    runs = {f"--jobs {n}": study(args.variants, args.days, f"--jobs={n}") for n in (1, 2)}
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address="127.0.0.1:0"
    ) as cluster:
        option = f"--scheduler={cluster.scheduler_address}"
        runs["Dask, 2 workers"] = study(args.variants, args.days, option)
    alone, table = runs["--jobs 1"]
    print(f"{args.variants} variants of {args.days:g} days")
    for name, (seconds, found) in runs.items():
        verdict = "same table" if found == table else "ANOTHER TABLE"
        print(f"{name:16} {seconds:7.1f} s  {alone / seconds:5.2f} times as fast  {verdict}")
    if any(found != table for _, found in runs.values()):
        sys.exit("The tables differ.")
    if alone / runs["--jobs 2"][0] < LEAST_GAIN:
        sys.exit(f"Two cores are less than {LEAST_GAIN} times as fast as one.")


if __name__ == "__main__":
    main()
