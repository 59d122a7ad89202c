"""The driver by itself, with a real broker and one virtual AGV."""

import math
import subprocess

import pytest

from fleet_design.drivers.driver import Job, Outcome
from fleet_design.drivers.vda5050 import PASSWORD_VARIABLE, Address, Broker, Vda5050Driver
from robots_support import PATIENCE, wait_for
from support import mission, robot_type
from vda5050_support import PALLET, Floor, free_port

AGV = robot_type(speed=2, battery=20, charge_time=20)
SECRET = "correct horse"


def limit(*_):
    return AGV.speed


def connect(floor, url, **files):
    broker = floor.enter_context(Broker(url, **files))
    return Vda5050Driver(broker, Address("agv"), mission())


def until(driver, condition):
    return wait_for(lambda: driver.listen() or condition())


def do(driver, job):
    driver.begin(job)
    return until(driver, lambda: driver.work(0, job))


def drive_until(driver, x, condition):
    """Along the x axis, with traffic allowing it as far as `x`."""
    return until(driver, lambda: driver.step(0, x - driver.sample.pose.x) or condition())


@pytest.fixture
def floor(tmp_path):
    with Floor(tmp_path) as floor:
        floor.start_agvs(AGV, {"agv": (0, 0)})
        yield floor
        floor.require_valid_commands()


@pytest.fixture
def driver(floor):
    driver = connect(floor, floor.url)
    until(driver, lambda: not driver.missing())
    return driver


def test_it_waits_at_the_end_of_its_base_and_takes_a_new_horizon(floor, driver):
    driver.go([(0, 0, 0), (2, 0, 0), (9, 0, 0)], limit)
    drive_until(driver, 3, lambda: driver.sample.pose.x > 2.9 and not driver.sample.speed)
    assert driver.sample.pose.x == pytest.approx(3, abs=0.02)
    driver.go([driver.sample.pose.position, (4, 0, 0), (4, 1, 0)], limit)
    assert drive_until(driver, math.inf, lambda: None) == Outcome("arrived")
    assert driver.sample.pose[:2] == (4, 1)
    assert len({order["orderId"] for order in floor.heard("agv", "order")}) == 1
    assert not any(state["errors"] for state in floor.heard("agv", "state"))


def test_it_pauses_resumes_is_cancelled_and_goes_on_from_where_it_stands(floor, driver):
    driver.go([(0, 0, 0), (30, 0, 0)], limit)
    drive_until(driver, math.inf, lambda: driver.sample.pose.x > 0.5)
    driver.pause()
    until(driver, lambda: floor.state("agv")["paused"] and not driver.sample.speed)
    assert not driver.recovery
    driver.resume()
    drive_until(driver, math.inf, lambda: driver.sample.speed)
    driver.stop()
    until(driver, lambda: not driver.is_stopping)
    assert driver.sample.speed == 0 < driver.sample.pose.x < 30
    x, y, z = driver.sample.pose.position
    driver.go([(x, y, z), (x, 1, 0)], limit)
    assert drive_until(driver, math.inf, lambda: None) == Outcome("arrived")


def test_jobs_end_in_named_outcomes_and_are_not_repeated_after_a_restart(floor, driver):
    pick = Job("pickup", "pallet 7/ü", (0, 0), "pick", PALLET)
    drop = pick._replace(kind="task", action="drop")
    assert do(driver, drop) == Outcome("retry", "orderActionError: no load to drop")
    kind, cause = do(driver, drop._replace(action="weld"))
    assert kind == "impossible" and "not supported" in cause
    assert do(driver, pick) == Outcome("done")
    restarted = connect(floor, floor.url)
    until(restarted, lambda: not restarted.missing())
    assert do(restarted, pick) == do(restarted, drop) == Outcome("done")
    wait_for(lambda: floor.deeds("drop"))
    assert len(floor.deeds("pick")[pick.subject]) == len(floor.deeds("drop")[pick.subject]) == 1


def test_it_charges_until_it_is_told_to_stop(driver):
    driver.go([(0, 0, 0), (12, 0, 0)], limit)
    drive_until(driver, math.inf, lambda: None)
    assert driver.charge == pytest.approx(0.7)
    assert do(driver, Job("dock", "c1", (12, 0))) == Outcome("done")
    until(driver, lambda: driver.stop() or driver.charge > 0.72)
    assert do(driver, Job("undock", "c1", (12, 0))) == Outcome("done")
    assert not driver.link.state.is_charging


def test_tls_and_a_login(tmp_path, monkeypatch, caplog):
    cert, key, users, secret = (tmp_path / name for name in ("cert", "key", "users", "secret"))
    request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=t -addext subjectAltName=IP:127.0.0.1"
    command = ["openssl", *request.split(), "-keyout", key, "-out", cert]
    subprocess.run(command, check=True, capture_output=True)
    port = free_port()
    listener = f"listener {port} 127.0.0.1\ncafile {cert}\ncertfile {cert}\nkeyfile {key}\n"
    floor = Floor(tmp_path, f"{listener}require_certificate true\npassword_file {users}\n")
    add_user = floor.run_mosquitto("bin/mosquitto_passwd", "-c", "-b", users, "fleet", SECRET)
    assert add_user.wait(PATIENCE) == 0
    url, ours = f"mqtts://fleet@127.0.0.1:{port}", {"cert_file": cert, "key_file": key}
    with floor:
        floor.start_agvs(AGV, {"agv": (0, 0)})
        monkeypatch.setenv(PASSWORD_VARIABLE, SECRET)
        welcome = connect(floor, url, ca_file=cert, **ours)
        until(welcome, lambda: not welcome.missing())
        wary = connect(floor, url, **ours)
        until(wary, lambda: "certificate verify failed" in wary.missing())

        monkeypatch.setenv(PASSWORD_VARIABLE, f"not the {SECRET}")
        refused = connect(floor, url, ca_file=cert, **ours)
        until(refused, lambda: "refuses us" in refused.missing())
        secret.write_text(f"{SECRET}\n")
        from_file = connect(floor, url, ca_file=cert, password_file=secret, **ours)
        until(from_file, lambda: not from_file.missing())
    assert "refuses us" in caplog.text and SECRET not in caplog.text
