"""What becomes of a record whose job is given up: it must say so, and not wait for ever."""

from collections.abc import Callable

Handler = Callable[..., None]

GIVE_UP_HANDLERS: dict[str, Handler] = {}


def when_given_up(task_name: str) -> Callable[[Handler], Handler]:
    """The function gets the arguments of a job that failed for the last time or kept killing its worker.

    It may be called twice, and for a record that is finished or gone.
    """

    def register(handler: Handler) -> Handler:
        GIVE_UP_HANDLERS[task_name] = handler
        return handler

    return register
