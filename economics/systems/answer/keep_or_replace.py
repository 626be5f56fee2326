"""The choices of a site that owns a pump: keep it, add a pump, or buy a wind or solar pump."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from economics.engine.systems.results import Recommendation, SystemResult


@dataclass(frozen=True)
class CourseOfAction:
    """One column of the keep-or-replace table: a course of action and its system."""

    title: str
    system: SystemResult
    recommended: bool = False
    mended: bool = False
    """Whether the owned wind pump gets a different cylinder or stroke."""

    @property
    def repair_unpriced(self) -> bool:
        lines = self.system.costs.components if self.system.costs else ()
        owned = {pump.option for pump in self.system.pumps if pump.owned}
        return self.mended and not any(c.investment for c in lines if c.option in owned)


def courses_of(found: Recommendation) -> list[CourseOfAction]:
    """Return the best system for each course of action.

    The list is empty unless the site has an owned pump and an alternative to it.
    """
    if not (found.today and found.today.costs):
        return []
    costed = [system for system in found.systems if system.costs]
    new = [system for system in costed if not any(pump.owned for pump in system.pumps)]
    offers = {
        title: next((system for system in new if system.technologies == (technology,)), None)
        for technology, title in (("wind", _("Buy a wind pump")), ("solar", _("Buy a solar pump")))
    }
    courses = _keeping(found, found.today)
    courses += [CourseOfAction(title, s, s.name == found.best) for title, s in offers.items() if s]
    best = found.system(found.best)
    if best and not any(course.recommended for course in courses):
        courses.append(CourseOfAction(_("Another system"), best, True))
    return courses if len(courses) > 1 else []


def _keeping(found: Recommendation, today: SystemResult) -> list[CourseOfAction]:
    if found.mended:
        titles = _("Repair it"), _("Repair it and add a pump")
        return [CourseOfAction(titles[len(s.pumps) - 1], s, mended=True) for s in found.mended[:2]]
    keeping = [s for s in found.ranking if set(today.options) <= set(s.options)]
    alone = next((system for system in keeping if system.name == today.name), today)
    repaired = any(c.investment and c.option for c in today.costs.components) if today.costs else 0
    title = _("Repair it") if repaired else _("Keep it")
    courses = [CourseOfAction(title, alone, alone.name == found.best)]
    if keeping and keeping[0] is not alone:
        courses.append(
            CourseOfAction(_("Keep it and add a pump"), keeping[0], keeping[0].name == found.best)
        )
    return courses
