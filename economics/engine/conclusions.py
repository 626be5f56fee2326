"""The conclusions of each financial analysis as sentences, with the headline first."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from common.engine.messages import Message, gettext_noop
from economics.engine.electricity.analysis import ElectricityAnswer
from economics.engine.farm.affordability import Affordability
from economics.engine.farm.analysis import FarmAnswer, FarmOption, Switch
from economics.engine.farm.tariff import TariffAnswer
from economics.engine.lifecycle.costs import LifeCycleAnswer
from economics.engine.ranking.analysis import RankingAnswer
from economics.engine.ranking.inputs import BUILT_IN

NO_PUMP = Message(
    "no-pump", gettext_noop("None of the pumps that have a price meets the requirements.")
)


def conclude(table: str, found: Any, currency: str) -> tuple[Message, ...]:
    sentences = _WRITERS[table](found)
    return tuple(Message(s.code, s.text, s.values | {"currency": currency}) for s in sentences)


def year_spans(years: Sequence[int]) -> str:
    """Write a list of years as ranges, such as `0, 2–5`."""
    runs = itertools.groupby(enumerate(years), lambda pair: pair[1] - pair[0])
    spans = ([year for _, year in run] for _, run in runs)
    return ", ".join(f"{s[0]}–{s[-1]}" if len(s) > 1 else str(s[0]) for s in spans)


def _say(code: str, text: str, **values: Any) -> Message:
    return Message(code, text, values)


def _farm(farm: FarmAnswer) -> Iterator[Message]:
    options = {option.name: option for option in farm.options}
    if farm.best is None:
        yield NO_PUMP
    else:
        best = options[farm.best]
        first = options.get(farm.site_answer or "", best)
        if first is not best and not first.reasons:
            yield _farm_average(first)
            if farm.answer_affordability:
                yield from _financing(farm.answer_affordability, first)
        yield _farm_headline(best, farm)
        yield from (note for note in best.notes if note.code == "full-margins")
        if farm.best_affordability:
            yield from _financing(farm.best_affordability, best)
    if farm.affordability and farm.site_answer in (None, farm.affordability.option):
        yield from _affordable(farm.affordability, options[farm.affordability.option])
    elif farm.affordability and farm.best == farm.affordability.option:
        yield from _financing(farm.affordability, options[farm.best])
    if farm.switch and options[farm.switch.wind].merit < options[farm.switch.rival].merit:
        yield _catching_up(farm.switch)


def _farm_average(option: FarmOption) -> Message:
    if (net := option.average_annual_net_benefit) is None:
        text = gettext_noop("%(name)s costs %(annual_cost)s a year on average.")
        return _say("farm-answer", text, name=option.name, annual_cost=option.average_annual_cost)
    text = gettext_noop("With %(name)s, the net benefit is %(net_money)s a year on average.")
    return _say("farm-answer", text, name=option.name, net_money=net)


def _financing(afford: Affordability, pump: FarmOption) -> Iterator[Message]:
    """Yield whether the household can finance the pump, if its funds are known."""
    if pump.short_years or pump.debt_at_end or pump.years[0].least_cash_flow is not None:
        yield from _affordable(afford, pump)


def _farm_headline(best: FarmOption, farm: FarmAnswer) -> Message:
    if farm.situation == "equal-benefits":
        text = gettext_noop("%(name)s has the lowest cost: %(annual_cost)s a year on average.")
        return _say("farm-cheapest", text, name=best.name, annual_cost=best.average_annual_cost)
    if best.merit < 0:
        text = gettext_noop(
            "No pump is profitable. %(name)s has the smallest loss: %(net_money)s a year on "
            "average."
        )
    elif farm.situation == "no-irrigation":
        text = gettext_noop(
            "%(name)s is the most profitable: it adds %(net_money)s a year to today's income."
        )
    else:
        text = gettext_noop(
            "%(name)s is the most profitable: its net benefit is %(net_money)s a year on average."
        )
    return _say("farm-best", text, name=best.name, net_money=abs(best.merit))


def _short(name: str, years: Sequence[int]) -> Message:
    text = gettext_noop(
        "With %(name)s, the household does not have enough cash in these years: %(spans)s."
    )
    if list(years) == [0]:
        text = gettext_noop("With %(name)s, the household can't finance the purchase.")
    elif len(years) == 1:
        text = gettext_noop(
            "With %(name)s, the household does not have enough cash in year %(spans)s."
        )
    return _say("short-years", text, name=name, spans=year_spans(years))


def _affordable(afford: Affordability, pump: FarmOption) -> Iterator[Message]:
    if pump.short_years:
        yield _short(pump.name, pump.short_years)
    if dearer := [year for year in afford.short_years if year not in pump.short_years]:
        text = gettext_noop("%(name)s needs more cash than %(rival)s in these years: %(spans)s.")
        names = {"name": pump.name, "rival": afford.measured_against}
        yield _say("dearer-years", text, spans=year_spans(dearer), **names)
    if pump.debt_at_end:
        text = gettext_noop(
            "When %(name)s reaches the end of its service life after %(life_years)s, the "
            "household still owes %(debt_money)s. The cash flow does not include the repayment of "
            "that debt."
        )
        values = {"life_years": pump.life_years, "debt_money": pump.debt_at_end}
        yield _say("debt-left", text, name=pump.name, **values)
    if afford.short_years:
        yield from _remedies(afford, borrows=bool(pump.borrowings))
    elif pump.years[0].least_cash_flow is None:
        text = gettext_noop("Enter the household's own funds to see whether it can buy %(name)s.")
        yield _say("means-unknown", text, name=pump.name)
    elif pump.returns is None:
        text = gettext_noop(
            "The household can buy %(name)s. Enter the farm's crops to see whether it can also "
            "finance the later years."
        )
        yield _say("affordable-at-first", text, name=pump.name)
    elif not pump.debt_at_end:
        text = gettext_noop("The household can finance %(name)s in every year.")
        yield _say("affordable", text, name=pump.name)


def _remedies(afford: Affordability, borrows: bool) -> Iterator[Message]:
    if afford.subsidy is None:
        yield _say(
            "no-subsidy",
            gettext_noop(
                "No subsidy on the investment would be enough to provide the missing cash."
            ),
        )
    else:
        text = gettext_noop(
            "An additional subsidy of %(subsidy_money)s (%(subsidy_percent)s of the investment) "
            "would provide the missing cash."
        )
        amounts = {"subsidy_money": afford.subsidy, "subsidy_percent": afford.subsidy_percent}
        yield _say("subsidy", text, **amounts)
    if not borrows:
        yield _say("no-loan", gettext_noop("This result assumes that there is no loan."))
    elif afford.loan_term_years is None:
        yield _say("no-term", gettext_noop("A longer loan term alone would not be enough."))
    else:
        text = gettext_noop(
            "A loan term of %(term_years)s would be enough, with no additional subsidy."
        )
        yield _say("term", text, term_years=afford.loan_term_years)


def _catching_up(switch: Switch) -> Message:
    names = {"name": switch.wind, "rival": switch.rival}
    if switch.subsidy_to_match is None:
        text = gettext_noop(
            "Even if it were donated, %(name)s would give a worse average result than %(rival)s."
        )
        return _say("never-matches", text, **names)
    text = gettext_noop(
        "To give the same average result as %(rival)s, %(name)s needs an additional subsidy of "
        "%(subsidy_money)s."
    )
    return _say("matches", text, subsidy_money=switch.subsidy_to_match, **names)


def _tariff(tariff: TariffAnswer) -> Iterator[Message]:
    able = [option for option in tariff.options if not option.reasons]
    if not able:
        yield NO_PUMP
        return
    best = min(able, key=lambda o: (o.name != tariff.site_answer, o.full.price_per_m3))
    text = gettext_noop(
        "With %(name)s, a tariff of %(upkeep_unit_cost)s covers the running cost, and a tariff of "
        "%(full_unit_cost)s covers the full cost."
    )
    prices = {
        "upkeep_unit_cost": best.upkeep.price_per_m3,
        "full_unit_cost": best.full.price_per_m3,
    }
    yield _say("tariff", text, name=best.name, **prices)
    if tariff.site_answer:
        text = gettext_noop(
            "At these two tariffs, a jerrican of 20 litres would cost %(upkeep_money)s or "
            "%(full_money)s."
        )
        prices = {
            "upkeep_money": best.upkeep.price_per_jerrican,
            "full_money": best.full.price_per_jerrican,
        }
        yield _say("jerrican", text, **prices)
    if best.full.per_household_per_month is not None:
        text = gettext_noop("A household would pay %(upkeep_money)s or %(full_money)s a month.")
        upkeep, full = best.upkeep.per_household_per_month, best.full.per_household_per_month
        yield _say("bill", text, upkeep_money=upkeep, full_money=full)
    if best.full.per_household_per_dry_month is not None:
        text = gettext_noop(
            "In a dry month, a household would pay %(upkeep_money)s or %(full_money)s."
        )
        low, high = best.upkeep.per_household_per_dry_month, best.full.per_household_per_dry_month
        yield _say("dry-bill", text, upkeep_money=low, full_money=high)
    if best.full.income_percent is not None:
        text = gettext_noop(
            "At the full-cost tariff, the bill is %(income_percent)s of a household's income."
        )
        yield _say("bill-share", text, income_percent=best.full.income_percent)
    lightest = min(able, key=lambda option: option.upkeep.price_per_m3)
    if lightest.upkeep.price_per_m3 < best.upkeep.price_per_m3:
        text = gettext_noop(
            "If the equipment is donated, %(name)s needs a lower tariff: %(unit_cost)s."
        )
        yield _say("gift", text, name=lightest.name, unit_cost=lightest.upkeep.price_per_m3)


def _life_cycle(costs: LifeCycleAnswer) -> Iterator[Message]:
    if costs.cheapest is None:
        yield NO_PUMP
        return
    best = next(option for option in costs.options if option.name == costs.cheapest)
    first = next((o for o in costs.options if o.name == costs.site_answer), best)
    text = gettext_noop(
        "Over %(period_years)s, %(name)s has the lowest cost of water: %(unit_cost)s."
    )
    period = {"period_years": costs.period_years}
    cheapest = _say("life-cycle", text, name=best.name, unit_cost=best.unit_cost, **period)
    text = gettext_noop(
        "The present value of all its costs is %(total_cost)s, which is equivalent to "
        "%(annual_cost)s a year."
    )
    present = _say("present", text, total_cost=first.life_cycle_cost, annual_cost=first.annual_cost)
    if costs.site_answer:
        text = gettext_noop("The present value of all its costs is %(total_cost)s.")
        present = _say("present", text, total_cost=first.life_cycle_cost)
    if first is best:
        yield from (cheapest, present)
    else:
        text = gettext_noop("Over %(period_years)s, water from %(name)s costs %(unit_cost)s.")
        yield _say("life-cycle-answer", text, name=first.name, unit_cost=first.unit_cost, **period)
        yield from (present, cheapest)
    able = (o for o in costs.options if o.annuity_unit_cost is not None and not o.reasons)
    usual = min(able, key=lambda option: option.annuity_unit_cost or 0)
    text = gettext_noop(
        "By the annuity method, %(name)s is the cheapest instead, at %(unit_cost)s."
    )
    if usual is best:
        text = gettext_noop(
            "By the annuity method, %(name)s is also the cheapest, at %(unit_cost)s."
        )
    yield _say("annuity", text, name=usual.name, unit_cost=usual.annuity_unit_cost)
    if national := costs.national_cheapest:
        text = gettext_noop(
            "For the national economy, %(name)s has the lowest cost of water: %(unit_cost)s."
        )
        yield _say("nation", text, name=national[0], unit_cost=national[1])


def _electricity(found: ElectricityAnswer) -> Iterator[Message]:
    if found.break_even_year is None:
        yield _say("no-break-even", gettext_noop("The turbine is not profitable after tax."))
        text = gettext_noop(
            "Over the turbine's service life, the owner loses %(net_money)s in present value."
        )
    else:
        text = gettext_noop("The turbine is profitable after tax: it breaks even in year %(year)s.")
        yield _say("break-even", text, year=found.break_even_year)
        text = gettext_noop(
            "Over the turbine's service life, the owner gains %(net_money)s in present value."
        )
    yield _say("net", text, net_money=abs(found.net_present_value))
    if found.break_even_investment is not None:
        text = gettext_noop(
            "To break even by year %(year)s, the investment must be at most %(most_cost)s."
        )
        values = {"year": found.break_even_by_year, "most_cost": found.break_even_investment}
        yield _say("break-even-cost", text, **values)


def _ranking(ranking: RankingAnswer) -> Iterator[Message]:
    if not ranking.options:
        yield _say("no-ranking", gettext_noop("No pump can be ranked on these criteria yet."))
        return
    first, *rest = ranking.options
    ours = ranking.measures and ranking.measures.site_answer
    if behind := next((o for o in rest if o.name == ours and o.place > 1), None):
        text = gettext_noop("The site's answer, %(name)s, is in place %(place)s of %(count)s.")
        yield _say("place", text, name=behind.name, place=behind.place, count=len(ranking.options))
    if not rest:
        text = gettext_noop("%(name)s is the only pump that can be ranked.")
        yield _say("only-one", text, name=first.name)
    elif ranking.winner is None:
        names = ", ".join(option.name for option in ranking.options if option.place == 1)
        yield _say(
            "shared", gettext_noop("These pumps share the first place: %(names)s."), names=names
        )
    else:
        text = gettext_noop("%(name)s ranks first, ahead of %(second)s.")
        yield _say("winner", text, name=first.name, second=rest[0].name)
        yield from _firmness(ranking)


def _firmness(ranking: RankingAnswer) -> Iterator[Message]:
    others = ranking.other_methods
    text = gettext_noop("It also ranks first by %(same)s of the %(count)s other methods.")
    yield _say("methods", text, same=sum(o.same_winner for o in others), count=len(others))
    if not ranking.tipping_points:
        yield _say(
            "firm",
            gettext_noop("It stays in first place however much any single weight is changed."),
        )
        return
    tip = ranking.tipping_points[0]
    criterion = next(c for c in ranking.criteria if c.name == tip.criterion)
    values = {"now_percent": criterion.weight_percent, "then_percent": tip.weight_percent}
    if criterion.built_in:
        text = gettext_noop(
            "%(name)s would share the first place if the weight of “%(label_text)s” changed from "
            "%(now_percent)s to %(then_percent)s."
        )
        label = BUILT_IN[criterion.name].label
        yield _say("tipping", text, name=tip.new_winner, label_text=label, **values)
    else:
        text = gettext_noop(
            "%(name)s would share the first place if the weight of “%(label)s” changed from "
            "%(now_percent)s to %(then_percent)s."
        )
        yield _say("tipping", text, name=tip.new_winner, label=criterion.label, **values)


_WRITERS: dict[str, Callable[[Any], Iterator[Message]]] = {
    "farm": _farm,
    "tariff": _tariff,
    "lifecycle": _life_cycle,
    "electricity": _electricity,
    "ranking": _ranking,
}
