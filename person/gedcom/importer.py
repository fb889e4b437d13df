"""Imports a GEDCOM file: all of it or nothing. See docs/gedcom.md."""

from typing import BinaryIO

from django.db import transaction

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.bulk import analyze, without_garbage_collection
from familienarchiv.base.report import ImportReport, Progress, no_progress
from person.gedcom.gedzip import Package
from person.gedcom.origins import Origins
from person.gedcom.reader import read_tree
from person.gedcom.store_links import LinkStore
from person.gedcom.store_persons import store_persons
from person.gedcom.store_portraits import store_portraits
from person.models import Person, Relationship
from person.services.relationships import lock_relationships


@without_garbage_collection()
def import_gedcom(
    *,
    actor: User | None,
    file: BinaryIO,
    file_name: str,
    dry_run: bool = False,
    progress: Progress = no_progress,
) -> ImportReport:
    report = ImportReport()
    report.created.update(persons=0, relationships=0)
    report.updated.update(persons=0, relationships=0)
    package = Package(file, file_name)
    tree = read_tree(package.gedcom(), file_name, report)
    done, total = 0, len(tree.individuals) + len(tree.links)

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done, total)

    with transaction.atomic():
        # Also makes a second import of the same file wait, and then find the first one's persons.
        lock_relationships()
        origins = Origins(tree)
        store_persons(origins, report, advance)
        LinkStore(origins, report).store(tree.links, advance)
        if package.zipped:
            store_portraits(origins, package, report, dry_run=dry_run)
        origins.save()
        history.record_import(actor, file_name, report)
        if dry_run:
            transaction.set_rollback(True)
        elif report.created.total():
            analyze(Person, Relationship)
    return report
