"""Coded errors that a person can act on. Forms, the API and commands all show these."""

_STATUS = {
    "UNAUTHORIZED": 401,
    "FORBIDDEN": 403,
    "CIRCULAR_RELATIONSHIP": 409,
    "DUPLICATE_RELATIONSHIP": 409,
    "DISK_FULL": 507,
}


class DomainError(Exception):
    """A broken rule. `message` is a whole, translated sentence; `field` names the value at fault."""

    def __init__(self, code: str, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.message = message
        self.field = field

    @property
    def status(self) -> int:
        if self.code.endswith("NOT_FOUND"):
            return 404
        if self.code.endswith("_CONFLICT"):
            return 409
        return _STATUS.get(self.code, 400)


def invalid(message: str, *, field: str | None = None) -> DomainError:
    return DomainError("VALIDATION_ERROR", message, field=field)
