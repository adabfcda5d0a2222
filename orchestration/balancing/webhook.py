"""One call of the user's webhook. Its address is a secret, so no message here holds it."""

import json
import os
import ssl
import urllib.error
import urllib.request
from collections.abc import Mapping
from http.client import HTTPException
from typing import Any

from orchestration.errors import CrosszoneError
from orchestration.ingest.balancing.daily_settings import WEBHOOK_FORM, is_web_address, variable_of

TIMEOUT_SECONDS = 10.0


class WebhookError(CrosszoneError):
    """The webhook did not take a call."""


class _NoRedirect(urllib.request.HTTPRedirectHandler):
    """A redirect would drop the body, and lead to an address that the user did not set."""

    def redirect_request(self, *_: Any, **__: Any) -> None:
        return None


def address_of(setting: str) -> str:
    """The setting itself, or the value of the environment variable that it names."""
    if (variable := variable_of(setting)) is None:
        return setting
    if not is_web_address(address := os.environ.get(variable, "").strip()):
        raise WebhookError(
            f"The webhook cannot be called. Set the environment variable {variable} "
            f"to {WEBHOOK_FORM}."
        )
    return address


def call(setting: str, body: Mapping[str, Any]) -> None:
    """POST the body as JSON. Any answer but 2xx is a failure."""
    headers = {"Content-Type": "application/json", "User-Agent": "crosszone"}
    request = urllib.request.Request(address_of(setting), json.dumps(body).encode(), headers)
    try:
        urllib.request.build_opener(_NoRedirect).open(request, timeout=TIMEOUT_SECONDS).close()
    except urllib.error.HTTPError as error:
        error.close()
        raise WebhookError(f"The webhook answered with HTTP status {error.code}.") from None
    except (OSError, HTTPException, ValueError) as error:
        raise WebhookError(f"The webhook could not be reached: {_reason(error)}.") from None


def _reason(error: Exception) -> str:
    cause = error.reason if isinstance(error, urllib.error.URLError) else error
    if isinstance(cause, TimeoutError):
        return f"no answer in {TIMEOUT_SECONDS:g} seconds"
    if isinstance(cause, ssl.SSLError):
        # Its own text names the host.
        return f"TLS failed ({cause.reason})"
    return getattr(cause, "strerror", None) or type(cause).__name__
