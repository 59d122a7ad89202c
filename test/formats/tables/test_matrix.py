import pytest

CLEAN = """\
,inbound,press,Paint Shop
inbound,,12,1.5
press,,,8
Paint Shop,3,,
"""
RATES = {
    "inbound_press": 12,
    "inbound_Paint Shop": 1.5,
    "press_Paint Shop": 8,
    "Paint Shop_inbound": 3,
}
TRANSPOSED = ",inbound,press,Paint Shop\ninbound,,,3\npress,12,,\nPaint Shop,1.5,8,\n"
LINES = CLEAN.splitlines()


def with_column(*cells):
    return "".join(f"{line},{cell}\n" for line, cell in zip(LINES, cells, strict=True))


FORMS = {
    "clean": CLEAN,
    "a corner": "From \\ To" + CLEAN,
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "titles and notes": f"Line 2: loads per hour, 16 h/day\n\n{CLEAN}\nSource: MES\n",
    "labels on both edges": ",,To\n" + "".join(f"From,{line}\n" for line in LINES),
    "numbered rows": "".join(f"{n or ''},{line}\n" for n, line in enumerate(LINES)),
    "filled diagonal": ",inbound,press,Paint Shop\ninbound,x,12,1.5\npress,0,-,8\n"
    "Paint Shop,3,0.0,\\\n",
    "totals": with_column("Total out", 13.5, 8, 3) + "Sum,3,12,9.5,24.5\n",
    "totals without names": with_column("", 13.5, 8, 3) + ",3,12,9.5,24.5\n",
    "a column of remarks": with_column("Remarks", "by forklift", "", ""),
    "capitals": CLEAN.upper(),
    "transposed by its corner": "To \\ From" + TRANSPOSED,
    "transposed by its labels": ",From\nTo" + TRANSPOSED,
}


@pytest.fixture
def flows(write, plant_with):
    def load(text, options="within: 10 min"):
        mission = plant_with(f"flows: {{path: {write('m.csv', text)}, {options}}}")
        return {flow.name: flow for flow in mission.flows}

    return load


def values(flows, key):
    return {name: getattr(flow, key) for name, flow in flows.items()}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_flows(flows, text):
    assert values(flows(text), "per_hour") == RATES


def test_the_mission_may_say_what_the_rows_and_numbers_are(flows):
    found = flows(f"Loads per shift\nTo/From{TRANSPOSED}", "within: 60, rows: to, per: 8 h")
    assert values(found, "per_hour") == {name: rate / 8 for name, rate in RATES.items()}


def test_other_keys_hold_for_all_flows_a_row_or_a_column(flows):
    text = with_column("Pickup time", 20, 30, "") + "service_time (min),,1,2\n"
    found = flows(f"Within,10,min\n{text}", "pickup_time: 5")
    assert set(values(found, "within").values()) == {600}
    assert list(values(found, "pickup_time").values()) == [20, 20, 30, 5]
    assert list(values(found, "service_time").values()) == [60, 120, 120, 0]


def test_stations_may_be_numbers(write, plant_with):
    write("m.csv", "load,2\n,1,2\n1,,2\n2,1,\n")
    places = "places: {dock: [0, 0], 1: [1, 0], 2: [2, 0]}"
    mission = plant_with(f"{places}\nflows: {{path: m.csv, within: 60}}")
    assert [(f.name, f.per_hour, f.load) for f in mission.flows] == [("1_2", 2, 2), ("2_1", 1, 2)]


def test_loads_on_the_diagonal_are_warned_of(flows, caplog):
    assert values(flows(CLEAN.replace("press,,,", "press,,4,")), "per_hour") == RATES
    assert "m.csv:3: ignoring the '4' from 'press' to itself" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Pallets per day\n" + CLEAN, "m.csv:2: the matrix counts loads 'per day'"),
        ("Loads per 8 h\n" + CLEAN, "counts loads 'per 8 h'"),
        ("Trips per working day at 4 km/h\n" + CLEAN, "counts loads 'per working day';"),
        ("To/From" + CLEAN, "leaves open which way the loads go"),
        (CLEAN.replace(",inbound", ",inbond"), "no place 'inbond'; did you mean 'inbound'?"),
        (CLEAN.replace("\npress", "\npres"), "no place 'pres'"),
        (CLEAN.replace("\npress", "\n"), "from: is missing"),
        (CLEAN.replace("1.5", "1,5"), "m.csv:2: has 5 cells, but the header has 4"),
        (CLEAN.replace("12", "#REF!"), "per_hour: must be a number, not '#REF!'"),
        (CLEAN + "Distances\n" + CLEAN, "another flow is named 'inbound_press' too"),
        (CLEAN.replace("12", "12000"), "stand for 94,099 transports, and the limit is 40,000"),
    ],
)
def test_refusals(flows, refusal, text, message):
    assert message in refusal(flows, text)
