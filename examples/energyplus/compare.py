"""Compare the cottage's monthly air change rates: the FMU against EnergyPlus's AirflowNetwork.

The exit status is 1 if a month differs by more than 5 %.
"""

import os
import time
from pathlib import Path

import click
import cottage
import pandas as pd

from nodal_common.command import reporting_errors

LIMIT_PCT = 5


def air_changes(model: Path, days: int) -> tuple[pd.Series, str]:
    """Outdoor air into the whole building by month [1/h], and how long the run took."""
    began, cpu = time.perf_counter(), sum(os.times()[2:4])
    masses = cottage.simulate(model).filter(like=" Mass").sum(axis=1)
    took = f"{time.perf_counter() - began:.1f} s ({sum(os.times()[2:4]) - cpu:.1f} s of CPU)"
    months = pd.date_range("2001-01-01", periods=24 * days, freq="h").month_name()
    hourly = masses / cottage.DENSITY / sum(cottage.VOLUMES.values())
    return hourly.groupby(months, sort=False).mean(), took


@click.command(help=__doc__)
@click.option("--out", type=Path, default="out/compare", show_default=True, help="A folder.")
@click.option("--days", type=click.IntRange(1, 365), default=365, show_default=True)
@reporting_errors()
def main(out: Path, days: int) -> None:
    network = (cottage.HERE / "airflow_network.idf").read_text()
    reports = ["AFN Zone Infiltration Mass", "AFN Zone Ventilation Mass"]
    own, own_time = air_changes(
        cottage.write_model(out / "afn", days, reports, "Hourly", network), days
    )
    model = cottage.write_model(out / "fmu", days, ["Zone Infiltration Mass"], "Hourly")
    ours, our_time = air_changes(cottage.couple(model), days)
    difference = 100 * (ours / own - 1)
    table = pd.DataFrame({"AirflowNetwork [1/h]": own, "FMU [1/h]": ours, "[%]": difference})
    click.echo(table.round({"[%]": 1}).round(3).to_string())
    click.echo(f"AirflowNetwork took {own_time}, and the FMU {our_time}")
    if not (difference.abs() <= LIMIT_PCT).all():
        raise click.ClickException(f"a month differs by more than {LIMIT_PCT} %")


if __name__ == "__main__":
    main()
