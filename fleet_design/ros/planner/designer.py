"""From a request to its answer: the one path for the topics, the service and the actions."""

import threading
import traceback
from collections.abc import Awaitable, Callable, Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import Any

from rclpy.node import Node

from fleet_design.analysis.designing import design, design_verified
from fleet_design.model import InputError, Mission
from fleet_design.msg import FleetPlan
from fleet_design.planning import Update
from fleet_design.report.table import headline
from fleet_design.ros.conversions import check_frame, mission_from_msgs, plan_to_msg
from fleet_design.ros.planner.jobs import Jobs, RefusedError
from fleet_design.ros.planner.outputs import Outputs
from fleet_design.ros.planner.parameters import Parameters
from fleet_design.ros.planner.site import Site


@dataclass(frozen=True)
class Answer:
    success: bool
    message: str
    plans: list[FleetPlan] = field(default_factory=list)

    @property
    def plan(self) -> FleetPlan:
        return self.plans[0] if self.plans else FleetPlan()


@dataclass
class Designer:
    """Use it only on the executor's thread."""

    node: Node
    parameters: Parameters
    site: Site
    jobs: Jobs
    outputs: Outputs
    newest_design: threading.Event | None = None  # known, like a job, by what cancels it
    _numbers: Iterator[int] = field(default_factory=count)

    def read(self, request: Any) -> tuple[Mission, dict[str, Any]]:
        """The mission and search options of anything with the fields of a request."""
        check_frame(request.catalogue.header, self.parameters["frame_id"], "catalogue")
        mission = mission_from_msgs(request.tasks, request.catalogue, request.flows)
        return mission, self.parameters.search_options(request.options)

    async def design(
        self,
        request: Any,
        cancel: threading.Event,
        on_progress: Callable[[Update], None] | None = None,
        *,
        is_from_topics: bool = False,
    ) -> Answer:
        """Design the fleet and publish the plan. Faults are raised before the request queues."""
        unplaced, options = self.read(request)
        number, self.newest_design = next(self._numbers), cancel

        def work() -> Answer:
            mission = self.site.place(unplaced)
            search: dict[str, Any] = options | {"cancel": cancel, "on_progress": on_progress}
            verify = search.pop("verify")
            verified = design_verified(mission, **search) if verify else None
            plan = verified.plan if verified else design(mission, **search)
            header = self.outputs.header()
            # A client cancels to accept the best plan so far. We cancel what nobody wants.
            if not (self.jobs.is_closed or (is_from_topics and cancel.is_set())):
                self.outputs.show_plan(number, mission, plan, header)
            summary = headline(mission, plan) + (" (stopped early)" if cancel.is_set() else "")
            summary += f". {verified.summary}" if verified else ""
            return Answer(True, summary, [plan_to_msg(plan, mission.budget, header)])

        # The topics have one design open at a time, and no client to try again.
        return await self.jobs.run(work, cancel, may_refuse=not is_from_topics)

    async def answer(self, attempt: Awaitable[Answer]) -> Answer:
        """The attempt's answer, or its failure as one."""
        try:
            return await attempt
        except (InputError, RefusedError, InterruptedError) as error:
            return Answer(False, str(error))
        except Exception as error:  # noqa: BLE001 - our bug must not end the other requests.
            self.node.get_logger().error(traceback.format_exc())
            return Answer(False, f"the planner failed, and its log has the traceback: {error!r}")
