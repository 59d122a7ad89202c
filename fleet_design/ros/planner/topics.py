"""Designs that follow the latest tasks, catalogue and map."""

import threading

from std_msgs.msg import Header

from fleet_design.model import Mission
from fleet_design.msg import RobotCatalogue, TaskArray
from fleet_design.ros.conversions import check_frame, mission_to_fields
from fleet_design.ros.planner.designer import Answer, Designer
from fleet_design.ros.planner.diagnostics import Diagnostics
from fleet_design.ros.qos import subscribe_to_input
from fleet_design.srv import DesignFleet


class Topics:
    """A mission file gives the first tasks and catalogue, planned unless a plan is out."""

    def __init__(self, designer: Designer, diagnostics: Diagnostics, first: Mission | None) -> None:
        self._designer = designer
        self._diagnostics = diagnostics
        parts = mission_to_fields(first) if first else {}
        self._catalogue = parts.pop("catalogue", None)
        self._tasks = TaskArray(**parts) if parts else None
        self._inputs: object = None  # of the last design begun here
        self._cancel = threading.Event()  # likewise
        subscribe_to_input(designer.node, TaskArray, "~/tasks", self._on_tasks)
        subscribe_to_input(designer.node, RobotCatalogue, "~/catalogue", self._on_catalogue)
        designer.site.on_change = self._follow
        if not designer.outputs.latest:
            self._follow()

    def _on_tasks(self, tasks: TaskArray) -> None:
        tasks.header = Header(frame_id=tasks.header.frame_id)  # A new stamp is no news.
        self._tasks = tasks
        self._follow()

    def _on_catalogue(self, catalogue: RobotCatalogue) -> None:
        catalogue.header = Header(frame_id=catalogue.header.frame_id)
        self._catalogue = catalogue
        self._follow()

    def _follow(self) -> None:
        self._designer.node.executor.create_task(self._design)

    async def _design(self) -> None:
        designer = self._designer
        if self._tasks is None or self._catalogue is None:
            return
        inputs = self._tasks, self._catalogue, designer.site.map
        if inputs == self._inputs and designer.newest_design is self._cancel:
            return  # A repeat could only bring the plan that is out, or on its way.
        designer.jobs.cancel(self._cancel)
        cancel = threading.Event()
        self._inputs, self._cancel = inputs, cancel
        answer = await designer.answer(self._attempt(self._tasks, cancel))
        if not cancel.is_set():
            self._diagnostics.report_topics(answer)

    async def _attempt(self, tasks: TaskArray, cancel: threading.Event) -> Answer:
        check_frame(tasks.header, self._designer.parameters["frame_id"], "tasks")
        request = DesignFleet.Request(
            tasks=tasks.tasks, flows=tasks.flows, catalogue=self._catalogue
        )
        return await self._designer.design(request, cancel, is_from_topics=True)
