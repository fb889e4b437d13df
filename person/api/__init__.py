from familienarchiv.base.api import new_router
from person.api import kinship, persons, relationships

router = new_router("persons")
router.add_router("", persons.router)
router.add_router("", relationships.router)
router.add_router("", kinship.router)
