"""Reference values for water demand: crops, livestock and irrigation methods.

Crops: Allen, Pereira, Raes and Smith (1998), Crop Evapotranspiration, FAO Irrigation and Drainage
Paper 56, Tables 11 and 12. Livestock and methods: Van Meel and Smulders (1989), Wind Pumping: A
Handbook, Tables 3.3 and 2.3. docs/demand.md says how a value was chosen where they give several.
"""

from dataclasses import dataclass

from common.engine.messages import gettext_noop


@dataclass(frozen=True)
class Crop:
    """A crop's coefficients and the lengths of its four growth stages."""

    name: str
    kc_initial: float
    kc_mid: float
    kc_end: float
    initial_days: int
    development_days: int
    mid_days: int
    late_days: int

    @property
    def season_days(self) -> int:
        return self.initial_days + self.development_days + self.mid_days + self.late_days


@dataclass(frozen=True)
class Species:
    """A species of livestock, with the range of its daily water use."""

    name: str
    low_l_per_day: float
    high_l_per_day: float

    @property
    def water_l_per_day(self) -> float:
        return (self.low_l_per_day + self.high_l_per_day) / 2


@dataclass(frozen=True)
class IrrigationMethod:
    """An irrigation method, with the range of its application efficiency."""

    name: str
    low_percent: float
    high_percent: float

    @property
    def application_efficiency_percent(self) -> float:
        return (self.low_percent + self.high_percent) / 2


# Each comment names the row of FAO's Table 11 that gives the stage lengths.
CROPS: dict[str, Crop] = {
    # Mediterranean, February
    "banana": Crop(gettext_noop("Banana, established"), 1.0, 1.2, 1.1, 120, 60, 180, 5),
    # Pakistan and California, June
    "beans-dry": Crop(gettext_noop("Beans, dry"), 0.4, 1.15, 0.35, 15, 25, 35, 20),
    # California and Mediterranean, February or March
    "beans-green": Crop(gettext_noop("Beans, green"), 0.5, 1.05, 0.9, 20, 30, 30, 10),
    # Crucifers: Mediterranean, February
    "cabbage": Crop(gettext_noop("Cabbage"), 0.7, 1.05, 0.95, 25, 35, 25, 10),
    # Mediterranean, February or March
    "carrot": Crop(gettext_noop("Carrot"), 0.7, 1.05, 0.95, 30, 40, 60, 20),
    # Tropics, rainy season
    "cassava": Crop(gettext_noop("Cassava, first year"), 0.3, 0.8, 0.3, 20, 40, 90, 60),
    # Mediterranean, January
    "citrus": Crop(gettext_noop("Citrus"), 0.7, 0.65, 0.7, 60, 90, 120, 95),
    # Egypt and Pakistan, March to May
    "cotton": Crop(gettext_noop("Cotton"), 0.35, 1.175, 0.6, 30, 50, 60, 55),
    # Arid, June or August
    "cucumber": Crop(gettext_noop("Cucumber"), 0.6, 1.0, 0.75, 20, 30, 40, 15),
    # Arid, October
    "eggplant": Crop(gettext_noop("Aubergine (eggplant)"), 0.6, 1.05, 0.9, 30, 40, 40, 20),
    # West Africa, dry season
    "groundnut": Crop(gettext_noop("Groundnut"), 0.4, 1.15, 0.6, 25, 35, 45, 25),
    # Arid, October or November
    "lettuce": Crop(gettext_noop("Lettuce"), 0.7, 1.0, 0.95, 25, 35, 30, 10),
    # Nigeria, June; India, October
    "maize": Crop(gettext_noop("Maize, grain"), 0.3, 1.2, 0.35, 20, 35, 40, 30),
    # Pakistan, June
    "millet": Crop(gettext_noop("Millet"), 0.3, 1.0, 0.3, 15, 25, 40, 25),
    # Mediterranean, April
    "onion": Crop(gettext_noop("Onion, dry"), 0.7, 1.05, 0.75, 15, 25, 70, 40),
    # Europe and Mediterranean, April to June
    "pepper": Crop(gettext_noop("Sweet pepper"), 0.6, 1.05, 0.9, 30, 35, 40, 20),
    # Semi-arid, November
    "potato": Crop(gettext_noop("Potato"), 0.5, 1.15, 0.75, 25, 30, 45, 30),
    # Tropics, December or May
    "rice": Crop(gettext_noop("Rice, without flooding losses"), 1.05, 1.2, 0.75, 30, 30, 60, 30),
    # Pakistan and Mediterranean, May or June
    "sorghum": Crop(gettext_noop("Sorghum"), 0.3, 1.05, 0.55, 20, 35, 40, 30),
    # Tropics, December
    "soybean": Crop(gettext_noop("Soya bean"), 0.4, 1.15, 0.5, 15, 15, 40, 15),
    # Tropics, rainy season
    "sweet-potato": Crop(gettext_noop("Sweet potato"), 0.5, 1.15, 0.65, 15, 30, 50, 30),
    # Arid, January
    "tomato": Crop(gettext_noop("Tomato"), 0.6, 1.15, 0.8, 30, 40, 40, 25),
    # Italy, April
    "watermelon": Crop(gettext_noop("Watermelon"), 0.4, 1.0, 0.75, 20, 30, 30, 30),
    # Central India, November
    "wheat": Crop(gettext_noop("Wheat"), 0.3, 1.15, 0.4, 15, 25, 50, 30),
}

LIVESTOCK: dict[str, Species] = {
    "cattle": Species(gettext_noop("Cattle"), 20, 40),
    "milk-cows": Species(gettext_noop("Cows in milk"), 70, 100),
    "sheep-goats": Species(gettext_noop("Sheep and goats"), 1, 5),
    "camels": Species(gettext_noop("Camels"), 40, 90),
    "horses": Species(gettext_noop("Horses"), 30, 40),
    "pigs": Species(gettext_noop("Pigs"), 3, 6),
    "sows": Species(gettext_noop("Sows in milk"), 25, 25),
    "poultry": Species(gettext_noop("Poultry"), 0.2, 0.3),
}

IRRIGATION_METHODS: dict[str, IrrigationMethod] = {
    "furrow": IrrigationMethod(gettext_noop("Furrows"), 50, 60),
    "basin": IrrigationMethod(gettext_noop("Basins"), 60, 80),
    "drip": IrrigationMethod(gettext_noop("Drip (trickle)"), 85, 85),
    "sprinkler": IrrigationMethod(gettext_noop("Sprinklers"), 60, 80),
}
