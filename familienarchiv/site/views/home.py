from django.http import HttpResponse
from django.shortcuts import render

from familienarchiv.account.access import UserRequest


def home(request: UserRequest) -> HttpResponse:
    return render(request, "site/home.html")
