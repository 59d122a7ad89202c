import pytest

from fleet_design.ros.dispatcher.rest import Rest


@pytest.mark.parametrize(("speed", "seconds"), [(1, 0.04), (4, 0.01), (0.01, 0.1), (0, 0)])
def test_it_rests_until_the_next_step_at_the_clock_s_own_speed(speed, seconds):
    rest = Rest()
    *_, last = (rest.seconds(0.05 * step, 0.05 * step * speed, 0.04) for step in range(20))
    assert last == pytest.approx(seconds)
