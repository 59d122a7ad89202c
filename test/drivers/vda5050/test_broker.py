"""Names, URLs and files that are refused before anything is connected to."""

import pytest

from fleet_design import InputError
from fleet_design.drivers.vda5050 import Address, Broker


@pytest.mark.parametrize(
    "text", ["", "a/", "+", "#", "a b", "ü", "7\n", "x/y/7", "+/7", "$SYS/7", "a\0/7", "7" * 201]
)
def test_no_name_can_alter_a_topic(text):
    with pytest.raises(InputError):
        Address.parse(text)


def test_an_address_is_one_vehicle():
    assert Address.parse("Müller AG/a.1").topic("order") == "uagv/v2/Müller AG/a.1/order"
    assert Address("1").overlaps(Address("1", "ACME"))
    assert not Address("1", "Other").overlaps(Address("1", "ACME"))
    with pytest.raises(InputError, match="interface"):
        Address("1", interface="a/#")


@pytest.mark.parametrize(
    "url",
    [
        "127.0.0.1",
        "http://127.0.0.1",
        "mqtt://",
        "mqtt://127.0.0.1:99999",
        "mqtt://127.0.0.1/hunter2",
        "mqtt://me:hunter2@127.0.0.1",
        "mqtt://me:hunter2/@127.0.0.1",
        "mqtt://me:hunter2@[",
    ],
)
def test_a_bad_url_is_refused_without_being_quoted(url):
    with pytest.raises(InputError, match="broker") as raised:
        Broker(url)
    assert "hunter2" not in str(raised.value)


@pytest.mark.parametrize(
    ("url", "option", "content", "cause"),
    [
        ("mqtt://me@127.0.0.1", "password_file", None, "cannot be read"),
        ("mqtt://me@127.0.0.1", "password_file", "\r\n", "no password"),
        ("mqtt://127.0.0.1", "password_file", "x", "needs a user"),
        ("mqtt://127.0.0.1", "ca_file", "x", "mqtts://"),
        ("mqtts://127.0.0.1", "ca_file", "x", "no PEM certificate"),
        ("mqtts://127.0.0.1", "cert_file", None, "no PEM certificate"),
        ("mqtts://127.0.0.1", "key_file", "x", "needs its certificate"),
    ],
)
def test_bad_files_are_refused(tmp_path, url, option, content, cause):
    if content is not None:
        (tmp_path / "file").write_text(content)
    with pytest.raises(InputError, match=cause):
        Broker(url, **{option: tmp_path / "file"})
