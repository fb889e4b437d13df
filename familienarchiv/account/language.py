from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation

from familienarchiv.account.models import User
from familienarchiv.base.middleware import Handler

_YEAR = 60 * 60 * 24 * 365


def user_language(get_response: Handler) -> Handler:
    """Answers in the user's language. A cookie keeps it for the login page."""

    def middleware(request: HttpRequest) -> HttpResponse:
        remembered = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, "")
        if remembered not in dict(settings.LANGUAGES):
            remembered = settings.LANGUAGE_CODE
        language = request.user.language if isinstance(request.user, User) else remembered
        with translation.override(language):
            response = get_response(request)
        if language != remembered:
            response.set_cookie(
                settings.LANGUAGE_COOKIE_NAME, language, _YEAR, secure=request.is_secure(), samesite="Lax"
            )
        return response

    return middleware
