"""Records of what lies around the building: site, weather, facades and reservoirs."""

from pathlib import Path
from typing import Literal, Self

from pydantic import model_validator

from nodal.case.settings import Controlled, Rising, Setting, require_same_length
from nodal_common.records import Celsius, NonNegative, Number, Percent, Positive, Record, Share, key


class Site(Record):
    """Where the building stands. An EPW file supplies the position if it is left out."""

    latitude_deg: Number | None = key("North is positive", None, ge=-90, le=90)
    longitude_deg: Number | None = key("East is positive", None, ge=-180, le=180)
    time_zone_h: Number | None = key("Standard time minus UTC", None, ge=-12, le=14)
    altitude_m: Number | None = key(
        "Above sea level; sets the air pressure if the weather has none", None, ge=-500, le=9000
    )
    albedo: Share = key("Solar reflectance of the ground", 0.2)
    terrain: Literal["0", "II", "IIIa", "IIIb", "IV"] = key(
        "Roughness category: sea, open country, hedges, suburb, city", "II"
    )
    wind_height_m: Positive = key("Height of the wind speed to which Cp values refer", 10.0)
    wind_factor: NonNegative = key("Multiplies the wind speed at the building", 1.0)


class WeatherSource(Record):
    """A weather file, and constants for whatever the file lacks."""

    file: Path | None = key("An EPW, CSV or MATHIS file, relative to the case", None)
    format: Literal["epw", "csv", "mathis"] | None = key("By default, from the file", None)
    time_unit: Literal["s", "min", "h", "d", "day_of_year"] | None = key(
        "Of the first column of a MATHIS file", None
    )
    interpolation: Literal["linear", "linear_held_direction", "step"] = key(
        "Between rows; linear turns the wind the short way round", "linear"
    )
    temperature_C: Celsius = key("Outdoor air", 20.0)
    rh_pct: Percent = key("Outdoor relative humidity", 50.0)
    wind_speed_m_s: NonNegative = key("At 10 m in open country", 0.0)
    wind_direction_deg: Number = key("Where the wind comes from; 0 north, 90 east", 0.0)
    direct_normal_W_m2: NonNegative = key("Beam sun", 0.0)
    diffuse_horizontal_W_m2: NonNegative = key("Diffuse sun", 0.0)
    sky_temperature_C: Celsius | None = key("By default, estimated from the air's", None)
    ground_temperature_C: Celsius = key("Behind walls that face the ground", 10.0)
    pressure_Pa: Number | None = key("By default, from the altitude", None, ge=3e4, le=1.2e5)


class Facade(Record):
    """Outdoor air under a wind pressure. A branch names it as one of its ends."""

    cp: Number | tuple[Number, ...] = key("Pressure coefficient: one, or one per direction", 0.0)
    direction_deg: Rising | None = key("Wind directions of the Cp list, from 0 to 360", None)
    interpolation: Literal["linear", "sector"] = key(
        "sector takes the last direction strictly below the wind's", "linear"
    )

    @model_validator(mode="after")
    def _one_cp_per_direction(self) -> Self:
        if isinstance(self.cp, tuple) or self.direction_deg:
            cp = self.cp if isinstance(self.cp, tuple) else (self.cp,)
            require_same_length(cp=cp, direction_deg=self.direction_deg or ())
            if not self.direction_deg:
                raise ValueError("cp is empty; give a number, or a list with direction_deg")
            if self.direction_deg[0] < 0 or self.direction_deg[-1] > 360:
                raise ValueError("direction_deg must lie between 0 and 360")
        return self


class Boundary(Facade):
    """An infinite reservoir of air."""

    temperature_C: Controlled[Celsius] = key("Of its air", 20.0)
    rh_pct: Percent = key("Of its air", 50.0)
    pressure_Pa: Setting = key("At its floor, above the windless outdoor pressure there", 0.0)
    floor_m: Number = key("Height of its floor above the ground", 0.0)
    species_kg_kg: dict[str, Share] = key("Mass fractions; the outdoor ones by default", {})
