import uuid

from familienarchiv.account.access import UserRequest
from familienarchiv.base.api import Schema, new_router

router = new_router("account")


class MeOut(Schema):
    id: uuid.UUID
    name: str
    role: str
    permissions: list[str]
    person_id: uuid.UUID | None


@router.get("/me", response=MeOut)
def me(request: UserRequest) -> MeOut:
    user = request.user
    return MeOut(
        id=user.pk,
        name=user.display_name,
        role=user.role,
        permissions=list(user.permissions),
        person_id=user.person_id,
    )
