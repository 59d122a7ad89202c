from fleet_design.traffic import ContactCounter


def test_a_lasting_touch_counts_once_and_a_new_one_again():
    counter = ContactCounter({"a": 0.5, "b": 0.3})
    news = [counter.update({"b": (x, 0, 0), "a": (0, 0, 0)}) for x in (0.81, 0.79, 0.5, 1, 0.7)]
    assert news == [[], [("a", "b")], [], [], [("a", "b")]]
    assert counter.count == 2


def test_flying_over_a_robot_is_no_contact():
    assert ContactCounter({"a": 0.5, "b": 0.5}).update({"a": (0, 0, 0), "b": (0, 0, 1.1)}) == []
