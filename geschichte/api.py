from familienarchiv.base.api import new_router

router = new_router("geschichte")
