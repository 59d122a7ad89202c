"""Rules for parking, zones and guided types, which depend on the graph."""

from collections.abc import Iterator

from scipy.spatial import KDTree

from fleet_design.model import limits
from fleet_design.model.mission import Mission
from fleet_design.model.places import name_of
from fleet_design.model.site import ON_A_LANE
from fleet_design.model.validation import rules
from fleet_design.model.validation.flaws import Field, Flaw, shown

_ZONE: dict[str, rules.Rule] = {
    "id": rules.name,
    "capacity": rules.Between(1, limits.MAX_ROBOTS, whole=True),
}
_NO_GRAPH = "needs the lanes of a 'graph', and the mission has none"


def place_list_flaws(mission: Mission, point: rules.Rule, *, has_site: bool) -> Iterator[Flaw]:
    """Until the site is known, a name may yet turn out to be a node's."""

    def flaws_of(points: object, field: Field) -> Iterator[Flaw]:
        if not isinstance(points, tuple):
            yield Flaw(field, f"must be a list of places, not {shown(points)}")
        elif cause := rules.too_many(len(points), limits.MAX_PLACES, "places"):
            yield Flaw(field, cause)
        else:
            for index, each in enumerate(points):
                if (has_site or not isinstance(each, str)) and (cause := point(each)):
                    yield Flaw((*field, index), cause)

    if mission.parking != "from_layout":
        yield from flaws_of(mission.parking, ("parking",))
    for index, zone in enumerate(mission.zones):
        yield from rules.broken(_ZONE, zone, ("zones", index))
        yield from flaws_of(zone.places, ("zones", index, "places"))
        if zone.places == ():
            yield Flaw(("zones", index, "places"), "must name at least one node")


def layout_flaws(mission: Mission) -> Iterator[Flaw]:
    """Of a mission that is otherwise sound."""
    graph = mission.graph
    if mission.parking == "from_layout" and not mission.parking_places:
        unmarked = "the layout marks no parking places; list them here"
        yield Flaw(("parking",), unmarked if graph else _NO_GRAPH)
    if graph is None:
        guided = (index for index, kind in enumerate(mission.robot_types) if kind.guided)
        yield from (Flaw(("robot_types", index, "guided"), _NO_GRAPH) for index in guided)
        yield from (
            Flaw(("zones", index, "places"), _NO_GRAPH) for index, _ in enumerate(mission.zones)
        )
    elif mission.zones:
        nodes = KDTree(list(graph.nodes.values()))
        for index, zone in enumerate(mission.zones):
            for place, gap in zip(zone.places, nodes.query(zone.places)[0], strict=True):
                if gap > ON_A_LANE:
                    cause = f"{shown(name_of(place) or place)} is {gap:.2f} m from the nearest node"
                    yield Flaw(("zones", index, "places"), cause)
