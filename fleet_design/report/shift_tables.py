"""A shift as tables for a terminal. They go by type, so a large fleet makes them no longer."""

import math
from collections.abc import Iterator, Sequence

from rich import box
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from fleet_design.model import Mission, Plan
from fleet_design.planning.usage import ACTIVITIES, usage_of
from fleet_design.report.tally import TypeTally, lead_times, planned_starts, tally_types
from fleet_design.report.wording import counted, figure

_LISTED = 8  # chargers, and flows


def shift_tables(mission: Mission, plan: Plan) -> Iterator[RenderableType]:
    """What to buy, how the robots spend their time, and the lead times."""
    tallies = tally_types(mission, plan, [usage_of(mission, robot) for robot in plan.robots])
    yield _costs(mission, plan, tallies)
    headings = "Time out", *map(str.capitalize, ACTIVITIES), "Lowest battery"
    yield _table(headings, [_shares(tally) for tally in tallies])
    if mission.flows:
        yield _lead_times(mission, plan)


def _costs(mission: Mission, plan: Plan, tallies: Sequence[TypeTally]) -> Table:
    rows = []
    for tally in tallies:
        owned = min(tally.robots, tally.type.owned)
        name = tally.type.name + (f" ({owned} owned)" if owned else "")
        amounts = tally.robots, tally.type.cost, tally.operating, tally.purchase + tally.operating
        rows.append((name, *map(figure, amounts)))
    bought = [(each, slots) for each in mission.chargers if (slots := plan.chargers.get(each.id))]
    if len(bought) > _LISTED:
        count, cost = sum(n for _, n in bought), sum(each.cost * n for each, n in bought)
        rows.append((f"slots at {len(bought)} chargers", str(count), "", "", figure(cost)))
    else:
        rows += [
            (f"charger slots at {each.id}", str(n), figure(each.cost), "", figure(each.cost * n))
            for each, n in bought
        ]
    table = _table(("Fleet", "Count", "Price", "Operating", "Cost"), rows)
    if not any(tally.operating for tally in tallies):
        del table.columns[3]
    return table


def _shares(tally: TypeTally) -> tuple[str, ...]:
    total = sum(tally.seconds.values()) or 1.0
    shares = *(seconds / total for seconds in tally.seconds.values()), tally.lowest_level
    return tally.type.name, *(f"{share:.0%}" for share in shares)


def _lead_times(mission: Mission, plan: Plan) -> Table:
    flows = lead_times(mission, planned_starts(plan))
    rows = [
        (
            each.flow.name,
            f"{each.delivered} of {each.loads}",
            *map(_minutes, (each.mean, each.longest, each.flow.within)),
        )
        for each in flows[:_LISTED]
    ]
    if rest := flows[_LISTED:]:
        delivered = sum(each.delivered for each in rest)
        seconds = sum((each.mean or 0) * each.delivered for each in rest)
        rows.append(
            (
                counted(len(rest), "other flow"),
                f"{delivered} of {sum(each.loads for each in rest)}",
                _minutes(seconds / delivered if delivered else None),
                _minutes(max(each.longest or 0 for each in rest) if delivered else None),
                "",
            )
        )
    return _table(("Flow", "Loads", "Mean lead time", "Longest", "Allowed"), rows)


def _minutes(seconds: float | None) -> str:
    return "-" if seconds is None or seconds == math.inf else f"{seconds / 60:.1f} min"


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Table:
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column, heading in enumerate(headings):
        table.add_column(heading, justify="right" if column else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(Text, row))
    return table
