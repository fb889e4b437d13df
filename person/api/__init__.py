from familienarchiv.base.api import new_router
from person.api import citations, facts, kinship, persons, relationships, sources

router = new_router("persons")
router.add_router("", persons.router)
router.add_router("", relationships.router)
router.add_router("", kinship.router)
router.add_router("", facts.router)
router.add_router("", sources.router)
router.add_router("", citations.router)
