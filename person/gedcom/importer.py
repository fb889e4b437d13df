"""Imports a GEDCOM file: all of it or nothing. See docs/gedcom.md."""

from typing import BinaryIO

from django.db import transaction
from django.utils.translation import gettext as _

from familienarchiv.account.models import User
from familienarchiv.account.services import history
from familienarchiv.base.bulk import analyze, without_garbage_collection
from familienarchiv.base.report import ImportReport, Progress, no_progress
from familienarchiv.place.services.files import take_positions
from person.gedcom.carrying import Packer
from person.gedcom.gedzip import Package
from person.gedcom.media import store_media
from person.gedcom.old_notes import take_out_of_notes
from person.gedcom.origins import Origins
from person.gedcom.positions import Positions
from person.gedcom.reader import read_tree
from person.gedcom.store_links import LinkStore
from person.gedcom.store_parts import Owner, PartStore
from person.gedcom.store_persons import store_persons
from person.gedcom.store_portraits import store_portraits
from person.gedcom.store_sources import store_sources
from person.gedcom.tree import Tree
from person.models import Citation, Fact, Person, Relationship, Source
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
    with transaction.atomic():
        _store(read_tree(package.gedcom(), file_name, report), package, report, actor, dry_run, progress)
        history.record_import(actor, file_name, report)
        if dry_run:
            transaction.set_rollback(True)
        elif report.created.total():
            analyze(Person, Relationship, Fact, Source, Citation)
    return report


def _store(
    tree: Tree, package: Package, report: ImportReport, actor: User | None, dry_run: bool, progress: Progress
) -> None:
    done, total = 0, 2 * len(tree.individuals) + len(tree.links)

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done, total)

    # Also makes a second import of the same file wait, and then find the first one's persons.
    lock_relationships()
    origins = Origins(tree)
    links, packer = LinkStore(origins, report), Packer(tree, origins)
    take_out_of_notes(tree, origins, links, report)
    if not tree.names_files:
        tree.let_go_of_lines()
    store_persons(origins, report, advance)
    links.store(tree.links, advance)
    packer.document_ids = store_media(tree, origins, package, report, actor=actor, dry_run=dry_run)
    tree.let_go_of_lines()
    store_sources(tree, origins, packer, report)
    persons = (
        Owner(origin.person_id, one, origin.new, origin)
        for one, origin in origins.of.items()
        if origin.person_id
    )
    if package.zipped:
        store_portraits(origins, package, report, dry_run=dry_run, document_ids=packer.document_ids)
    parts = PartStore(packer, report)
    parts.store(links.owners)
    parts.store(persons)
    origins.save()
    _store_positions(tree.positions, report)
    advance(len(tree.individuals))


def _store_positions(positions: Positions, report: ImportReport) -> None:
    for place in take_positions(positions) if positions else ():
        report.warn(place.name, _("Die Datei nennt eine andere Lage. Die von Hand bestimmte bleibt."))
