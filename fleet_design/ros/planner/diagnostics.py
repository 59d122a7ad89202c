"""The planner's health: in the log as it changes, and on /diagnostics once a second."""

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus, KeyValue
from rclpy.clock import Clock, ClockType

from fleet_design.report.table import headline
from fleet_design.ros.peers import PeerWatch
from fleet_design.ros.planner.designer import Answer, Designer


class Diagnostics:
    """A fault on a topic is an error, as no client hears of it. A failed request is a warning."""

    def __init__(self, designer: Designer) -> None:
        node = designer.node
        self._designer = designer
        self._logger = node.get_logger()
        self._name = f"{node.get_fully_qualified_name().lstrip('/')}: planner"
        self._peers = PeerWatch(node)
        self._topic_fault = ""
        self._request_fault = ""
        self._publisher = node.create_publisher(DiagnosticArray, "/diagnostics", 10)
        # A steady clock ticks even when simulated time stands still.
        node.create_timer(1.0, self._publish, clock=Clock(clock_type=ClockType.STEADY_TIME))

    def report_topics(self, answer: Answer) -> None:
        if answer.success:
            self._logger.info(answer.message)
        elif answer.message != self._topic_fault:
            self._logger.error(f"No new plan: {answer.message}")
        self._topic_fault = "" if answer.success else answer.message
        self._publish()

    def report_request(self, answer: Answer) -> None:
        if answer.success:
            self._logger.info(answer.message)
        else:
            self._logger.warning(f"A request failed: {answer.message}")
        self._request_fault = "" if answer.success else answer.message

    def _publish(self) -> None:
        site, jobs, outputs = self._designer.site, self._designer.jobs, self._designer.outputs
        plan = headline(*outputs.latest) if outputs.latest else "No plan yet"
        if fault := site.fault or self._topic_fault or "\n".join(self._peers.faults):
            level, message = DiagnosticStatus.ERROR, str(fault)
        elif self._request_fault:
            level, message = DiagnosticStatus.WARN, f"A request failed: {self._request_fault}"
        else:
            level, message = DiagnosticStatus.OK, "Solving" if jobs.open else plan
        values = {"site": site, "plan": plan, "running": jobs.running, "queued": jobs.queued}
        status = DiagnosticStatus(
            level=level,
            name=self._name,
            message=message,
            hardware_id="none",
            values=[KeyValue(key=key, value=str(value)) for key, value in values.items()],
        )
        self._publisher.publish(DiagnosticArray(header=outputs.header(), status=[status]))
