"""Rules for places, and for the points that may name one."""

from collections.abc import Iterator, Mapping

from fleet_design.model import limits
from fleet_design.model.mission import Mission
from fleet_design.model.places import GeoOrigin, Place
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Flaw, closest, shown

GEO_ORIGIN: dict[str, rules.Rule] = {
    "latitude": rules.Between(-90, 90),
    "longitude": rules.Between(-180, 180),
}
_MOST_GUESSES = 20  # each looks at every place


class PointRule:
    """The rule for the points of one mission. A name that is still text is of no place."""

    def __init__(self, places: Mapping[str, object]) -> None:
        self._names = [name for name in places if isinstance(name, str)]
        self._guesses: dict[str, str | None] = {}

    def __call__(self, value: object) -> str | None:
        if isinstance(value, Place):
            return None  # it is judged once, among the places
        if not isinstance(value, str):
            return rules.point(value)
        if not self._names:
            return f"must be two numbers, as in [3.5, 8], or one of 'places', not {shown(value)}"
        if value not in self._guesses and len(self._guesses) < _MOST_GUESSES:
            self._guesses[value] = closest(value, self._names)
        guess = self._guesses.get(value)
        advice = f"; did you mean {shown(guess)}?" if guess else ""
        return f"there is no place {shown(value)}{advice}"


def places_flaws(mission: Mission) -> Iterator[Flaw]:
    if cause := rules.too_many(len(mission.places), limits.MAX_PLACES, "places"):
        yield Flaw(("places",), cause)
        return
    for name, point in mission.places.items():
        if cause := rules.name(name):
            yield Flaw(("places", str(name)), f"the name {cause}")
        elif cause := rules.point(point):
            yield Flaw(("places", name), cause)
    if isinstance(origin := mission.geo_origin, GeoOrigin):
        yield from rules.broken(GEO_ORIGIN, origin, ("geo_origin",))
    elif origin is not None:
        yield Flaw(("geo_origin",), f"must be a GeoOrigin, not {shown(origin)}")
