import pytest

from fleet_design.model import Task

CLEAN = """\
id,x,y,requirements,deadline,release,service_time,reward,tolerance
007,3.5,-8.25,thermal,1500,30,2.5,2,0.5
Kühlraum 2,12,11.885,"thermal,heavy lift",300,,,,
t3,-4,6,,,,90,1.5,
"""
TASKS = (
    Task(
        "007",
        (3.5, -8.25),
        requirements="thermal",
        deadline=1500,
        release=30,
        service_time=2.5,
        reward=2,
        tolerance=0.5,
    ),
    Task("Kühlraum 2", (12, 11.885), requirements=["thermal", "heavy lift"], deadline=300),
    Task("t3", (-4, 6), service_time=90, reward=1.5),
)
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
BODY = "".join(ROWS)
SEMICOLONS = CLEAN.replace(",", ";")
FORMS = {
    "clean": CLEAN,
    "semicolons": SEMICOLONS,
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "decimal commas with tabs": CLEAN.replace(",", "\t").replace(".", ","),
    "a quoted decimal comma": CLEAN.replace("1.5,", '"1,5",'),
    "thousands with commas": CLEAN.replace("1500", '"1,500"'),
    "thousands with points": SEMICOLONS.replace(".", ",").replace("1500", "1.500"),
    "thousands with spaces": CLEAN.replace("1500", "1\u202f500"),
    "case and spacing": " ID ,X, y,Requirements,DEAD LINE,Release,Service-Time,Reward,Tolerance\n"
    + BODY,
    "units in headings": "Task ID,x (m),Y [m],requirement,deadline_s,release (s),"
    "Service time / s,reward,tolerance (cm)\n" + BODY.replace("0.5\n", "50\n"),
    "title rows": "Inspection round; week 12,,\nx, marks the spot\n\n" + CLEAN,
    "a separator hint": "sep=;\n" + SEMICOLONS,
    "empty rows": HEADER + ",,,,,,,,\n\n" + BODY + "  \n,,,\n",
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "short rows": CLEAN.replace(",,,,\n", "\n"),
    "padded cells": CLEAN.replace(",", ", ").replace(", \n", " ,\xa0\n"),
    "dashes for nothing": CLEAN.replace("6,,,,", "6,-,N/A,none,"),
    "comments": "# made by hand\n" + HEADER + "# first floor\n" + BODY,
    "a repeated header": HEADER + ROWS[0] + HEADER + ROWS[1] + ROWS[2],
    "times with units": CLEAN.replace(",300,", ",5 min,").replace(",90,", ",1.5 min,"),
    "clock times": CLEAN.replace(",300,", ",0:05:00,").replace("1500", "00:25:00"),
    "a comma in a time": SEMICOLONS.replace(".", ",").replace(";90;", ";1,5 min;"),
    "an id kept as text": CLEAN.replace("007", '="007"'),
    "a line break in an id": CLEAN.replace("Kühlraum 2", '"Kühlraum\n2"'),
    "a list in brackets": CLEAN.replace("thermal,heavy lift", "['thermal', 'heavy lift']"),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_clean_tables_tasks(table, text, caplog):
    assert table(text) == TASKS
    assert not caplog.text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_every_encoding_gives_the_clean_tables_tasks(table, encoding):
    assert table(FORMS["decimal commas"], encoding) == TASKS


def test_columns_may_come_in_any_order_and_a_unit_scales_plain_numbers(table):
    first, second = table("Deadline (min),y,x,id\n5,2,1,a\n30 s,2,1,b")
    assert (first, second.deadline) == (Task("a", (1, 2), deadline=300), 30)


def test_a_header_alone_gives_no_tasks(table):
    assert table("id,x,y\n") == ()


def test_extra_columns_are_named(table, caplog):
    text = 'id,x,y,Notes,,Owner\na,1,2,"one,\ntwo",?,me\n,,,a footnote\n'
    assert table(text) == (Task("a", (1, 2)),)
    assert caplog.messages == [
        "tasks.csv:1: ignoring the extra columns 'Notes', 'Owner'",
        "tasks.csv:2: ignoring column 5, which has no heading",
    ]


def test_a_row_of_totals_is_no_task(table, caplog):
    assert table(CLEAN + "Total,11.5,9.635,,,,92.5,4.5,\n") == TASKS
    assert caplog.messages == ["tasks.csv:5: ignoring the row of totals"]


@pytest.mark.parametrize("cell", ["thermal;gas", "thermal gas", "thermal + gas", "gas | thermal"])
def test_requirements_are_split_as_people_list_them(table, cell):
    assert table(f"id,x,y,requirements\na,1,2,{cell}")[0].requirements == {"thermal", "gas"}


def test_requirements_take_the_catalogues_spelling_with_a_warning(table, caplog):
    tasks = table("id,x,y,requirements\na,1,2,Heavy_Lift\nb,1,2,Heavy_Lift\nc,1,2,X ray")
    assert [task.requirements for task in tasks] == [{"heavy lift"}, {"heavy lift"}, {"X ray"}]
    assert caplog.messages == [
        "tasks.csv:2: task 'a', requirements: 'Heavy_Lift' is read as the capability 'heavy lift'"
    ]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1,2\n", "tasks.csv: has no header row with the columns x and y"),
        ("Round 1\nid,x\n", "tasks.csv:2: the column 'y' is missing"),
        ("id,x,y,X\n", "tasks.csv:1: the column 'x' is repeated"),
        ("id,x,y,dedline\n", "tasks.csv:1: unknown column 'dedline'; did you mean 'deadline'?"),
        ("id,x (px),y\n", "tasks.csv:1: the column 'x (px)' has an unknown unit"),
        ("id,x,y\na,1,5,2,5\n", "tasks.csv:2: task 'a': has 5 cells, but the header has 3"),
        ('id,x,y\n"a,1,2\nb,3,4\n', "tasks.csv:2: a quote opens here and is not closed"),
        ("id,x,y\n\na,,2\n", "tasks.csv:3: task 'a', x: has no value"),
        ("id,x,y\na,1,#REF!\n", "tasks.csv:2: task 'a', y: must be a number, not '#REF!'"),
        ("id,x,y,deadline\na,1,2,5:00\n", "tasks.csv:2: task 'a', deadline: '5:00' may be minutes"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(table, refusal, text, message):
    assert refusal(table, text).startswith(message)


def test_faults_of_reading_and_of_validation_come_together(table, refusal):
    assert refusal(table, "id,x,y,reward\na,1,b,\n,1,2,\na,1,2,-1\n").splitlines() == [
        "tasks.csv:2: task 'a', y: must be a number, not 'b'",
        "tasks.csv:3: tasks[1], id: has no value",
        "tasks.csv:4: task 'a', reward: must be at least 0, not -1",
        "tasks.csv:4: task 'a', id: is a duplicate: entry 1 of the list has the same id",
    ]
