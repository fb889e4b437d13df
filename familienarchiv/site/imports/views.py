import uuid
from collections.abc import Mapping
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRefresh

from familienarchiv.account.access import UserRequest, curator_required
from familienarchiv.base.errors import DomainError
from familienarchiv.base.forms import errors_on
from familienarchiv.base.report import count_label
from familienarchiv.site.imports import services
from familienarchiv.site.imports.forms import ReviewForm, UploadForm
from familienarchiv.site.models import ImportRun, ImportState

_WARNINGS_SHOWN = 200


@curator_required
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: UserRequest) -> HttpResponse:
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if form.is_valid():
        try:
            return redirect(services.upload_file(upload=form.cleaned_data["file"]))
        except DomainError as error:
            form.add_error("file", error.message)
    runs = ImportRun.objects.defer("options", "preview", "report").order_by("-created_at")
    return render(request, "site/imports/start.html", {"form": form, "runs": runs})


@curator_required
@require_http_methods(["GET", "HEAD", "POST"])
def detail(request: UserRequest, run_id: uuid.UUID) -> HttpResponse:
    run = services.get_run(run_id)
    if run.state in (ImportState.PREVIEW, ImportState.FAILED) and "HX-Request" not in request.headers:
        return _review(request, run)
    if request.method == "POST":
        return redirect(run)
    if "HX-Request" not in request.headers:
        template = "progress" if run.state == ImportState.STARTED else "report"
        return render(request, f"site/imports/{template}.html", _outcome(run))
    if run.state == ImportState.STARTED:
        return render(request, "site/imports/progress.html#progress", {"run": run})
    return HttpResponseClientRefresh()


@curator_required
@require_POST
def discard(request: UserRequest, run_id: uuid.UUID) -> HttpResponse:
    run = services.get_run(run_id)
    if not services.discard_run(run=run):
        return redirect(run)
    messages.success(request, _("Die Datei ist verworfen. Im Archiv hat sich nichts geändert."))
    return redirect("import")


def _review(request: UserRequest, run: ImportRun) -> HttpResponse:
    form = ReviewForm(request.POST if request.method == "POST" else None, run=run)
    context = _outcome(run) | {"form": form}
    if form.is_valid():
        with errors_on(form):
            _apply(request, run, form)
            return redirect(run)
    return render(request, "site/imports/preview.html", context)


def _apply(request: UserRequest, run: ImportRun, form: ReviewForm) -> None:
    """Starts the import only if the curator has seen what it will do."""
    asked = set(run.preview.get("questions", ()))
    if (form.kind(), form.options()) != (run.kind, run.options):
        services.revise_run(run=run, kind=form.kind(), options=form.options())
    unseen = form.reads_differently or asked != set(run.preview.get("questions", ()))
    if "confirm" not in request.POST:
        messages.success(request, _("Die Vorschau ist auf dem neuen Stand."))
    elif unseen or not run.report:
        messages.info(
            request, _("Mit deinen Angaben sieht die Vorschau anders aus. Bitte sieh sie dir noch einmal an.")
        )
    else:
        services.confirm_run(actor=request.user, run=run)


def _outcome(run: ImportRun) -> dict[str, Any]:
    warnings = run.report.get("warnings", [])
    return {
        "run": run,
        "preview": run.preview,
        "created": _figures(run.report.get("created", {})),
        "updated": _figures(run.report.get("updated", {})),
        "warnings": warnings[:_WARNINGS_SHOWN],
        "warning_count": len(warnings),
    }


def _figures(counts: Mapping[str, int]) -> list[tuple[int, str]]:
    return [(count, count_label(key, count)) for key, count in counts.items() if count]
