"""What a webhook on loopback is told, and that its address goes nowhere else."""

import socket

import pytest

from orchestration.balancing import alerts, webhook
from orchestration.errors import InputError
from orchestration.ingest.balancing.settings import read_platform_settings
from orchestration.warehouse.store import Store, claim
from tests.daily.days import at, day, run, write
from tests.faults.runs import contents, crosszone


def platform(folder, **settings):
    claim(write(folder, [9] * 3, **settings) / "output", "balancing")
    return Store(folder / "output"), read_platform_settings(folder)


def tell(store, settings, now):
    alerts.queue_missed(store, settings, now)
    alerts.deliver(store, settings)


def test_with_no_webhook_nothing_is_kept_for_one(tmp_path):
    store, settings = platform(tmp_path)
    alerts.queue(store, settings, alerts.failed_run(settings, "allocate", [], "Cause", "run"))
    tell(store, settings, at(2, "12:00"))
    assert contents(store.root) == {}


def test_a_missed_day_is_told_once_and_waits_while_the_webhook_is_down(
    tmp_path, receiver, monkeypatch
):
    monkeypatch.setenv("HOOK", receiver.url)
    store, settings = platform(tmp_path, webhook="env:HOOK")
    run(tmp_path, [0])
    tell(store, settings, at(0, "10:59"))
    assert receiver.paths == []

    receiver.status = 503
    with pytest.raises(webhook.WebhookError, match="status 503"):
        tell(store, settings, at(0, "11:00"))
    receiver.status = 204
    for now in (at(2, "11:00"), at(2, "11:01")):
        tell(store, settings, now)
    first, second = receiver.taken
    assert first.pop("id") != second["id"]
    assert first == {
        "text": "crosszone, Invented: not allocated in time: 2025-01-16. "
        "The last deadline was 2025-01-15 11:00 CET/CEST.",
        "event": "missed",
        "platform": "Invented",
        "job": "allocate",
        "days": [["2025-01-16", "2025-01-16"]],
    }
    assert second["days"] == [["2025-01-17", "2025-01-18"]]


def test_a_command_that_fails_calls_the_webhook_and_does_not_show_its_address(tmp_path, receiver):
    write(tmp_path, [9] * 2, webhook=receiver.url)
    ending = crosszone("allocate", tmp_path, "--day", day(2))
    assert ending.code == 2
    [event] = [each for each in receiver.taken if each["event"] == "failed"]
    assert (event["job"], event["days"]) == ("allocate", [["2025-01-17", "2025-01-17"]])
    assert set(receiver.paths) == {f"/hooks/{receiver.secret}"}
    assert receiver.secret not in f"{ending.said} {receiver.taken}"


def test_a_webhook_that_is_down_hides_no_error_and_is_told_by_the_next_run(tmp_path, receiver):
    store, settings = platform(tmp_path, webhook=receiver.url, bids=None)
    receiver.status, warnings = 500, []
    watched = alerts.watched(store, settings, "allocate", [day(0)], warnings.append)
    with pytest.raises(InputError, match="Unreadable"), watched:
        raise InputError("Unreadable file.\nA bid's price")
    assert warnings == ["Warning: The webhook answered with HTTP status 500."]

    receiver.status = 200
    with alerts.watched(store, settings, "validate", [day(0)], warnings.append):
        pass
    text = "crosszone, Invented: allocate failed for 2025-01-15. Unreadable file."
    assert receiver.taken[0]["text"] == text


@pytest.mark.parametrize(("status", "said"), [(302, "status 302"), (None, "no answer in")])
def test_a_redirect_or_silence_is_a_failure(receiver, monkeypatch, status, said):
    if status is None:
        monkeypatch.setattr(webhook, "TIMEOUT_SECONDS", 0.2)
    receiver.status = status
    with pytest.raises(webhook.WebhookError, match=said) as raised:
        webhook.call(receiver.url, {})
    assert "/elsewhere" not in receiver.paths
    assert receiver.secret not in str(raised.value)


def test_a_refused_connection_is_reported_without_the_address(receiver):
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{not_listening.getsockname()[1]}/{receiver.secret}"
        with pytest.raises(webhook.WebhookError) as raised:
            webhook.call(url, {})
    assert str(raised.value) == "The webhook could not be reached: Connection refused."


def test_an_unset_variable_is_named(monkeypatch):
    monkeypatch.delenv("HOOK", raising=False)
    with pytest.raises(webhook.WebhookError, match="Set the environment variable HOOK"):
        webhook.address_of("env:HOOK")


@pytest.mark.parametrize("setting", ["s3cr3t", "https:///s3cr3t", "env:s3cr3t x", ["s3cr3t"]])
def test_an_unusable_address_is_refused_and_not_quoted(tmp_path, setting):
    with pytest.raises(InputError, match="'webhook' cannot be used") as raised:
        platform(tmp_path, webhook=setting)
    assert "s3cr3t" not in str(raised.value)
