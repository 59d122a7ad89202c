import random

import pytest


@pytest.mark.parametrize(
    ("row", "x", "deadline"),
    [
        ("a;1,250;2;60", 1.25, 60),  # semicolons go with decimal commas
        ("a;1.250;2.5;60", 1.25, 60),  # unless the table shows otherwise
        ("a;11.885;18.695;60", 11.885, 60),  # all coordinates are millimetre-precise
        ("a;1.250,5;2;1.200", 1250.5, 1200),
        ("a;1.250;2,5;60", 1250, 60),
        ("a;1,5;2;1.200.000", 1.5, 1_200_000),
        ("a;1,250E+01;2;60", 12.5, 60),
        ("a;1'250.5;2;1 200", 1250.5, 1200),
        ('a,"1,250.5",2,"1,200"', 1250.5, 1200),
        ("a,1.250,2,1.200", 1.25, 1.2),
    ],
)
def test_the_rest_of_the_table_settles_a_three_digit_group(table, row, x, deadline):
    (task,) = table(row[1].join(["id", "x", "y", "deadline"]) + "\n" + row)
    assert (task.position[0], task.deadline) == (x, deadline)


@pytest.mark.parametrize(
    ("row", "advice"),
    [
        ("a;1;2;1.200", "write 1.2000 or 1200"),
        ('a,1,2,"1,200"', "write 1,2000 or 1200"),
        ("a;1.250;2;60,5", "write 1.2500 or 1250"),
    ],
)
def test_without_a_clue_it_is_refused(table, refusal, row, advice):
    message = refusal(table, row[1].join(["id", "x", "y", "deadline"]) + "\n" + row)
    assert message.startswith("tasks.csv:2: task 'a', ")
    assert message.endswith(f"may have a decimal mark or a thousands separator; {advice}")


@pytest.mark.parametrize(("delimiter", "mark"), [(",", "."), (";", ","), ("\t", ".")])
def test_a_spreadsheets_own_numbers_always_read_back(table, delimiter, mark):
    rng = random.Random(0)
    for _ in range(40):
        points = [
            tuple(round(rng.uniform(-2000, 2000), rng.choice([0, 1, 3, 3])) for _ in "xy")
            for _ in range(rng.randint(1, 3))
        ]
        rows = [f"t{number},{x:.10g},{y:.10g}" for number, (x, y) in enumerate(points)]
        text = "\n".join(["id,x,y", *rows]).replace(",", delimiter).replace(".", mark)
        assert [task.position for task in table(text)] == points
