"""Run a three-zone cottage in EnergyPlus, with its air flows from an FMU, and plot the result."""

from pathlib import Path

import click
import cottage
import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from nodal_common.atomic import replacing
from nodal_common.command import reporting_errors

STEPS_A_DAY = 288
REPORTS = [
    "Site Outdoor Air Drybulb Temperature",
    "Site Outdoor Air Relative Humidity",
    "Site Outdoor Air Barometric Pressure",
    "Site Wind Speed",
    "Site Wind Direction",
    "Zone Mean Air Temperature",
    "Zone Infiltration Mass Flow Rate",
    "Zone Mixing Mass Flow Rate",
]


def plot(result: pd.DataFrame) -> Figure:
    day = np.arange(1, len(result) + 1) / STEPS_A_DAY
    figure = Figure(figsize=(10, 9), layout="constrained")
    figure.suptitle("A cottage in Chicago: heat by EnergyPlus, air by the FMU")
    temperature, infiltration, mixing, co2 = figure.subplots(4, sharex=True)
    for room in cottage.VOLUMES:
        key = room.upper()
        temperature.plot(day, result[f"{key}:Zone Mean Air Temperature"], label=room)
        infiltration.plot(day, result[f"{key}:Zone Infiltration Mass Flow Rate"])
        mixing.plot(day, result[f"{key}:Zone Mixing Mass Flow Rate"])
        co2.plot(day, result[f"ZONE.{key}.CO2:Schedule Value"])  # from the FMU
    outdoors = result["Environment:Site Outdoor Air Drybulb Temperature"]
    temperature.plot(day, outdoors, color="grey", label="outdoors")
    temperature.set_ylabel("Temperature [°C]")
    infiltration.set_ylabel("From outdoors [kg/s]")
    mixing.set_ylabel("From other zones [kg/s]")
    co2.set(ylabel="CO₂ [ppm]", xlabel="Days from 1 January")
    figure.legend(ncols=4, loc="outside lower center")
    return figure


@click.command(help=__doc__)
@click.option("--out", type=Path, default="out/energyplus", show_default=True, help="A folder.")
@click.option("--days", type=click.IntRange(1, 365), default=7, show_default=True)
@reporting_errors()
def main(out: Path, days: int) -> None:
    model = cottage.couple(cottage.write_model(out, days, REPORTS, "Timestep"))
    click.echo(f"EnergyPlus runs {model}", err=True)
    result = cottage.simulate(model)
    with replacing(out / "cottage.png") as path:
        plot(result).savefig(path)
    click.echo(f"Wrote {out / 'eplusout.csv'} and {out / 'cottage.png'}")


if __name__ == "__main__":
    main()
