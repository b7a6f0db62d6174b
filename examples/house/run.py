"""Pack the example house as an FMU, run a year under FMPy, and leave a CSV and a plot."""

from pathlib import Path

import click
import fmpy
import pandas as pd
from matplotlib.figure import Figure
from tqdm import tqdm

import fmu_sources
from nodal_common.atomic import replacing
from nodal_common.command import reporting_errors

CASE = Path(__file__).with_name("house.toml")
HOUR, DAY = 3600, 86400
ROOMS = ("living", "bedroom", "bathroom")


def simulate(fmu: Path, days: int) -> pd.DataFrame:
    """Every output of the FMU, hour by hour, indexed by time [s]."""
    with tqdm(total=days * 24, unit="h", desc="Simulating") as bar:

        def step_finished(time: float, recorder: object) -> bool:
            bar.update(round(time / HOUR) - bar.n)
            return True

        result = fmpy.simulate_fmu(
            str(fmu),
            stop_time=days * DAY,
            output_interval=HOUR,
            start_values={"ctrl.comfort.u": 20.0},  # the heating set point, an input of this FMU
            step_finished=step_finished,
        )
    return pd.DataFrame(result).set_index("time")


def plot(result: pd.DataFrame) -> Figure:
    days = result.iloc[1:].groupby((result.index[1:] - 1) // DAY + 1)
    mean, peak = days.mean(), days.max()
    figure = Figure(figsize=(10, 9), layout="constrained")
    figure.suptitle("A family house in Chicago, day by day")
    temperature, humidity, co2, heating = figure.subplots(4, sharex=True)
    for room in ROOMS:
        temperature.plot(mean[f"zone.{room}.T"], label=room)
        humidity.plot(mean[f"zone.{room}.RH"])
        co2.plot(peak[f"zone.{room}.CO2"])
    temperature.plot(mean["weather.T"], color="grey", linewidth=0.8, label="outdoors")
    heating.bar(mean.index, mean.filter(like=".heating_power").sum(axis=1) / 1000, 1, color="C3")
    temperature.set_ylabel("Mean temperature [°C]")
    humidity.set_ylabel("Mean relative humidity [%]")
    co2.set_ylabel("Peak CO₂ [ppm]")
    heating.set(ylabel="Mean heating power [kW]", xlabel="Day")
    temperature.legend(ncols=4, loc="lower center")
    return figure


@click.command(help=__doc__)
@click.option("--out", type=Path, default="out", show_default=True, help="Folder of the results.")
@click.option("--days", type=click.IntRange(1), default=365, show_default=True)
@reporting_errors()
def main(out: Path, days: int) -> None:
    out.mkdir(parents=True, exist_ok=True)
    fmu, table, picture = (out / f"house.{suffix}" for suffix in ("fmu", "csv", "png"))
    fmu_sources.build(CASE, fmu)
    result = simulate(fmu, days)
    with replacing(table) as path:
        result.to_csv(path, float_format="%.10g")
    with replacing(picture) as path:
        plot(result).savefig(path)
    heating_kWh = result.filter(like=".heating_energy").iloc[-1].sum() / 3.6e6
    click.echo(f"Heating over {days} days: {heating_kWh:,.0f} kWh")
    click.echo(f"Wrote {fmu}, {table} and {picture}")


if __name__ == "__main__":
    main()
