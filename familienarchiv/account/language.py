from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from familienarchiv.account.models import User
from familienarchiv.base.middleware import Handler

_YEAR = 60 * 60 * 24 * 365


def user_language(get_response: Handler) -> Handler:
    """Answers in the user's language. A cookie keeps it for the login page; else the browser chooses."""

    def middleware(request: HttpRequest) -> HttpResponse:
        remembered = translation.get_language_from_request(request)
        language = request.user.language if isinstance(request.user, User) else remembered
        with translation.override(language):
            response = get_response(request)
        if language != remembered:
            response.set_cookie(
                settings.LANGUAGE_COOKIE_NAME, language, _YEAR, secure=request.is_secure(), samesite="Lax"
            )
        return response

    return middleware
