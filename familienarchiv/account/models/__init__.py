from familienarchiv.account.models.archive import Archive
from familienarchiv.account.models.change import Change
from familienarchiv.account.models.invitation import Invitation
from familienarchiv.account.models.user import Role, User

__all__ = ["Archive", "Change", "Invitation", "Role", "User"]
