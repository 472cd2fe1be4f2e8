"""Bearer tokens for SASL OAUTHBEARER: from a file, or by OAuth 2's client credentials grant."""

import base64
import json
import time
import urllib.request
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote_plus, urlencode, urlsplit

from strikebook.logs.kafka.drivers.interface import CONNECT_WAIT_S, Code, Fault
from strikebook.schemas.errors import InputError
from strikebook.support.addresses import is_loopback

# A file may be replaced at any time, and a server need not say how long its token lasts.
USUAL_LIFE_S = 60


class Tokens:
    def __init__(self, settings: Mapping[str, str]) -> None:
        self._file = settings.get("sasl_oauth_token_file")
        self._url = settings.get("sasl_oauth_token_url", "")
        self._login = [settings.get(f"sasl_oauth_client_{name}", "") for name in ("id", "secret")]
        self._scope = settings.get("sasl_oauth_scope")
        self._token, self._fetched, self._expiry = "", 0.0, 0.0
        pairs = settings.get("sasl_oauth_extensions", "").replace(",", " ").split()
        self.extensions = {name: value for name, _, value in (p.partition("=") for p in pairs)}
        if not self._file and not (self._url and all(self._login)):
            raise InputError(
                "OAUTHBEARER needs sasl_oauth_token_file, or else sasl_oauth_token_url with "
                "sasl_oauth_client_id and sasl_oauth_client_secret"
            )
        if not self._file and not is_safe(self._url):
            raise InputError("sasl_oauth_token_url must be https, since the secret is sent to it")

    def get(self) -> tuple[str, float]:
        """A token, and the time at which it ends. One serves for half its life."""
        if (now := time.time()) >= (self._fetched + self._expiry) / 2:
            self._token, life_s = self._read() if self._file else self._request()
            self._fetched, self._expiry = now, now + life_s
        return self._token, self._expiry

    def _read(self) -> tuple[str, float]:
        try:
            return Path(self._file or "").read_text("ascii").strip(), USUAL_LIFE_S
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", "it is not ASCII")
            raise Fault(Code.UNUSABLE, f"{self._file} cannot be read: {cause}") from None

    def _request(self) -> tuple[str, float]:
        form = {"grant_type": "client_credentials"} | (
            {"scope": self._scope} if self._scope else {}
        )
        request = urllib.request.Request(self._url, urlencode(form).encode())
        login = base64.b64encode(":".join(map(quote_plus, self._login)).encode()).decode()
        request.add_unredirected_header("Authorization", f"Basic {login}")
        try:
            with urllib.request.urlopen(request, timeout=CONNECT_WAIT_S) as response:
                answer = json.load(response)
            return str(answer["access_token"]), float(answer.get("expires_in", USUAL_LIFE_S))
        except (OSError, ValueError, KeyError, TypeError) as error:
            is_refusal = not isinstance(error, OSError) or getattr(error, "code", 500) < 500
            code = Code.UNUSABLE if is_refusal else Code.NO_ANSWER
            raise Fault(code, f"sasl_oauth_token_url gave no token: {error}") from None


def is_safe(url: str) -> bool:
    """Whether a secret may be sent there."""
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme != "http":
            return parts.scheme == "https"
        return is_loopback(parts.hostname or "")
    return False
