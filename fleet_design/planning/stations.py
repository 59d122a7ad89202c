"""Stations that are so busy that robots will queue at them, however many there are."""

from collections import defaultdict
from collections.abc import Iterator

from fleet_design.model import Mission, Point
from fleet_design.model.places import name_of
from fleet_design.model.validation.flaws import shown

_BUSIEST = 0.85  # of the time: beyond this, queues grow fast


def overloaded_stations(mission: Mission) -> Iterator[str]:
    """A warning for each. Only handling counts, so a station is busier than this says."""
    visits = defaultdict(list)
    names: dict[tuple[Point, ...], str] = {}
    for task in mission.all_tasks:
        for visit in (task, task.pickup) if task.pickup else (task,):
            station = mission.nodes_of(visit.position)
            latest = min(visit.deadline, task.deadline) + visit.service_time
            visits[station].append((visit.release, latest, visit.service_time))
            if name := name_of(visit.position):
                names.setdefault(station, shown(name))
    for station, each in visits.items():
        releases, ends, seconds = zip(*each, strict=True)
        span = min(max(ends), mission.shift or max(ends)) - min(releases)
        if len(each) > 1 and span > 0 and (share := sum(seconds) / span) > _BUSIEST:
            name = names.get(station) or "at ({:g}, {:g})".format(*station[0])
            yield (
                f"the station {name} is busy for {share:.0%} of the time, and serves one robot at "
                "a time; more robots will not help there, but a second station would"
            )
