"""The email address that the BLS wants of a script. It is sent to no other host.

It comes from the environment, not from the config, which archives and Snakemake's records keep.
"""

import os
import re
from urllib.parse import urlsplit

import requests

from cyclework.errors import SourceError

CONTACT = "BLS_CONTACT_EMAIL"
_EMAIL = re.compile(r"[\w.%+'-]+@[\w-]+(\.[\w-]+)+", re.ASCII)


class _Session(requests.Session):
    def rebuild_auth(self, request: requests.PreparedRequest, reply: requests.Response) -> None:
        """Called at each redirect. The contact is dropped wherever a password would be."""
        super().rebuild_auth(request, reply)
        if self.should_strip_auth(str(reply.request.url), str(request.url)):
            request.headers["User-Agent"] = requests.utils.default_user_agent()


def session_for(address: str) -> requests.Session:
    """A session to ask for `address`. Other hosts get requests' own name: FRED hangs on others."""
    session = _Session()
    if contact := contact_for(address):
        session.headers["User-Agent"] = f"cyclework ({contact})"
    return session


def contact_for(address: str) -> str:
    """The user's email address if `address` is the BLS's and there is one; else empty."""
    contact = os.environ.get(CONTACT, "").strip() if _is_bls(address) else ""
    if contact and not _EMAIL.fullmatch(contact):
        raise SourceError(f"{CONTACT} is not an email address like you@example.org. Correct it.")
    return contact


def refusal_advice(address: str) -> str | None:
    """What to do about status 403, if it is the BLS's."""
    if not _is_bls(address):
        return None
    if contact_for(address):
        return f"The BLS refuses some scripts even with the address in {CONTACT}."
    return (
        "The BLS refuses scripts that give no email address. Put yours in the environment "
        f"variable {CONTACT}: it is sent to the BLS alone, and stored nowhere."
    )


def _is_bls(address: str) -> bool:
    parts = urlsplit(address)
    return parts.scheme == "https" and f".{parts.hostname}".endswith(".bls.gov")
