"""How a robot's tour will go, at the rate that it has been getting on."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fleet_design.drivers.kinematics import Position
from fleet_design.execution.legs import Legs
from fleet_design.execution.stops import PendingStop, loaded_legs
from fleet_design.solvers.problem import with_stop

# On its way home or to a charger a robot has nothing left to give up, so it keeps some to spare.
_SPARE = 2.0  # seconds of battery
_SPARE_SHARE = 0.01  # of the battery on top, for one that can make up for it at a charger
HOMEWARD = 1.1  # times what that way is expected to take
# It charges for more than the forecast, which knows nothing of queues and detours.
_CHARGED_SHARE = 1.1
_CHARGED_SPARE = 10.0  # seconds of battery
_HORIZON = 600.0  # seconds, beyond which a forecast of a delay is more likely wrong than right


class Outlook(NamedTuple):
    """A robot as it sets out on the stops that are forecast."""

    legs: Legs
    position: Position
    time: float
    level: float  # seconds of battery, the reserve included
    drag: float  # how many times longer it takes than its catalogue says

    @property
    def floor(self) -> float:
        """The level that it must keep above."""
        kind = self.legs.type
        share = kind.battery_reserve + (0.0 if kind.charge_time is None else _SPARE_SHARE)
        return _SPARE + (share * kind.battery if kind.battery < math.inf else 0.0)


class StopForecast(NamedTuple):
    """What is expected of one stop, or of coming home."""

    start: float
    end: float
    lowest: float  # of the battery
    level: float  # on leaving


def follow(
    outlook: Outlook, stops: Sequence[PendingStop], *, charging: bool = True
) -> Iterator[StopForecast]:
    """One for each stop, and a last one at home. Without `charging`, a charger is the last."""
    legs, position, clock, level, drag = outlook
    kind, loaded = legs.type, loaded_legs(legs.type, stops)
    for index, stop in enumerate(stops):
        stretch = drag * HOMEWARD if stop.kind == "charge" else drag
        way = legs.seconds(position, stop.position, is_loaded=loaded[index])
        seconds = with_stop(stretch * way, kind.stop_time)
        if math.isinf(seconds):  # no way: traffic reports that when it comes to it
            seconds = 0.0
        start = max(clock + seconds, stop.release)
        level = legs.battery.drained(level, seconds, start - clock - seconds)
        position, clock = stop.position, start + stop.seconds
        if stop.kind != "charge":
            lowest = level = legs.battery.drained(level, standing=stop.seconds)
        elif charging:
            docked = Outlook(legs, position, clock, level, drag)
            lowest, (clock, level) = level, charged(docked, stop, stops[index + 1 :])
        else:
            yield StopForecast(start, clock, level, level)
            return
        yield StopForecast(start, clock, lowest, level)
    seconds = drag * HOMEWARD * legs.seconds(position, legs.home)
    seconds = 0.0 if math.isinf(seconds) else seconds
    yield StopForecast(clock + seconds, clock + seconds, level - seconds, level - seconds)


def level_needed(outlook: Outlook, stops: Sequence[PendingStop]) -> float:
    """With which to set out, to get to the next charger or home. It may be more than full."""
    *_, last = follow(outlook._replace(level=0.0), stops, charging=False)
    return outlook.floor - _CHARGED_SHARE * last.lowest + _CHARGED_SPARE


def charged(docked: Outlook, stop: PendingStop, rest: Sequence[PendingStop]) -> tuple[float, float]:
    """When a robot leaves a charger, and with what level.

    It takes what the rest of its tour needs, and what the plan has it take while there is time.
    """
    battery = docked.legs.battery
    planned = max(
        0.0, min(stop.end - docked.time, battery.time_to_charge(docked.level, stop.level))
    )
    needed = level_needed(docked._replace(time=docked.time + planned), rest)
    seconds = max(planned, battery.time_to_charge(docked.level, needed))
    return docked.time + seconds, battery.charged(docked.level, seconds)


def latest_starts(legs: Legs, drag: float, stops: Sequence[PendingStop]) -> list[float]:
    """For each stop, the last moment that keeps it and those after it on time."""
    starts, latest, onward = [], math.inf, None
    leaves_loaded = [*loaded_legs(legs.type, stops), False][:0:-1]
    for stop, is_loaded in zip(reversed(stops), leaves_loaded, strict=True):
        if onward and (way := legs.seconds(stop.position, onward, is_loaded=is_loaded)) < math.inf:
            latest -= stop.stay + with_stop(drag * way, legs.type.stop_time)
        latest, onward = min(latest, stop.deadline if stop.in_time else math.inf), stop.position
        starts.append(latest)
    return starts[::-1]


def is_late(stop: PendingStop, forecast: StopForecast) -> bool:
    return forecast.start > stop.deadline + 1e-6


def lacks_battery(outlook: Outlook, stops: Sequence[PendingStop]) -> bool:
    """Before the next charger, or home."""
    *_, last = follow(outlook, stops, charging=False)
    return last.lowest < outlook.floor


def foreseen_delay(outlook: Outlook, stops: Sequence[PendingStop], least: float) -> str | None:
    """The first deadline of the next minutes that will be missed by more than `least`."""
    for stop, forecast in zip(stops, follow(outlook, stops), strict=False):
        if stop.task and stop.in_time and forecast.start > stop.deadline + least:
            return f"would be {forecast.start - stop.deadline:.1f} s late at {stop.task.id}"
        if forecast.start > outlook.time + _HORIZON:
            break
    return None
