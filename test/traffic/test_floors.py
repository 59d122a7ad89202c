import pytest

from benchmarks.floor import troubled_run


@pytest.mark.parametrize("seed", range(4))
def test_with_a_robot_slow_or_halted_the_whole_mission_ends_with_all_home(seed):
    """Behind a doorway and in a dead end, under the fleet manager and the simulator's physics."""
    assert troubled_run(seed, "rooms", robots=4, tasks_each=3) == []
