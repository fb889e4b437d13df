"""The address that the web server listens on."""

import errno
import http.client
import ipaddress
import socket
import time
from dataclasses import dataclass

import psutil

from familienarchiv.base.config import ConfigError
from familienarchiv.base.i18n import gettext as _

# The web server of a killed run needs a moment to notice and let go of the port.
_PORT_PATIENCE_SECONDS = 2


@dataclass(frozen=True)
class Address:
    ip: str
    port: int

    @property
    def everywhere(self) -> bool:
        return ipaddress.ip_address(self.ip).is_unspecified

    @property
    def reachable_ip(self) -> str:
        if not self.everywhere:
            return self.ip
        return "::1" if ":" in self.ip else "127.0.0.1"

    @property
    def url(self) -> str:
        return f"http://{_as_host(self.reachable_ip)}:{self.port}"

    def host_names(self) -> list[str]:
        """The names under which a browser in the same network finds this address."""
        if ipaddress.ip_address(self.ip).is_loopback:
            return [_as_host(self.ip)]
        ips = [self.ip]
        if self.everywhere:
            ips += [
                address.address.partition("%")[0]
                for addresses in psutil.net_if_addrs().values()
                for address in addresses
                if address.family in (socket.AF_INET, socket.AF_INET6)
            ]
        name = socket.gethostname().lower()
        return [name, f"{name}.local", *map(_as_host, ips)]

    def answers(self) -> bool:
        probe = http.client.HTTPConnection(self.reachable_ip, self.port, timeout=5)
        try:
            probe.request("GET", "/healthz")
            probe.getresponse().read()
        except (OSError, http.client.HTTPException):
            return False
        finally:
            probe.close()
        return True


def free_address(host: str, port: int) -> Address:
    """Check that the address can be listened on. Granian would silently share a port with another archive."""
    if not 0 <= port <= 65535:
        raise ConfigError(_("Der Port muss zwischen 0 und 65535 liegen."))
    deadline = time.monotonic() + _PORT_PATIENCE_SECONDS
    while True:
        try:
            found = socket.getaddrinfo(host.strip("[]"), port, type=socket.SOCK_STREAM)
            family, *_rest, target = min(found, key=lambda entry: entry[0] != socket.AF_INET)
            with socket.create_server(target, family=family) as probe:
                return Address(*probe.getsockname()[:2])
        except (OSError, UnicodeError) as error:
            if getattr(error, "errno", None) != errno.EADDRINUSE:
                raise ConfigError(
                    _("Unter %(host)s, Port %(port)s, kann das Archiv nicht starten: %(cause)s")
                    % {"host": host, "port": port, "cause": getattr(error, "strerror", error)}
                ) from None
            if time.monotonic() > deadline:
                raise ConfigError(
                    _("Der Port %(port)s ist schon belegt. Wähle mit --port einen anderen.") % {"port": port}
                ) from None
        time.sleep(0.1)


def _as_host(ip: str) -> str:
    return f"[{ip}]" if ":" in ip else ip
