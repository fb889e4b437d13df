from django.contrib.sessions.backends.db import SessionStore
from procrastinate import RetryStrategy
from procrastinate.contrib.django import app

from familienarchiv.account.guesses import forget_old_failures
from familienarchiv.account.mail import send_reset_link
from familienarchiv.account.queries.users import get_user, reset_path


# A queue of its own would cost a whole process, so the rare mail goes to the front of that one.
@app.task(
    name="account.mail_reset_link",
    queue="previews",
    priority=10,
    retry=RetryStrategy(max_attempts=3, wait=60),
)
def mail_reset_link(user_id: str, origin: str) -> None:
    """The link is made here, so that no token lies in the queue."""
    user = get_user(user_id)
    send_reset_link(user, origin + reset_path(user))


# Hourly, so that it also happens on a machine that is off at night.
@app.periodic(cron="17 * * * *")
@app.task(name="account.clear_expired", queue="previews", queueing_lock="account.clear_expired")
def clear_expired(timestamp: int) -> None:
    SessionStore.clear_expired()
    forget_old_failures()
