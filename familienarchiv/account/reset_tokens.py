"""A reset token reads USER.PROOF, or USER.PROOF.ISSUER where somebody issued it."""

from django.contrib.auth.tokens import PasswordResetTokenGenerator, default_token_generator

from familienarchiv.account.models import User


class _IssuedTokens(PasswordResetTokenGenerator):
    """Void once the issuer is deactivated or demoted, and still so if that is undone."""

    key_salt = "familienarchiv.issued_reset_link"

    def __init__(self, issuer: User) -> None:
        super().__init__()
        dismissed = issuer.dismissed_at.timestamp() if issuer.dismissed_at else ""
        self._office = f"{issuer.pk}{issuer.role}{issuer.is_active}{dismissed}"

    def _make_hash_value(self, user: User, timestamp: int) -> str:
        return super()._make_hash_value(user, timestamp) + self._office


def reset_token(user: User, issuer: User | None = None) -> str:
    if issuer is None:
        return f"{user.pk.hex}.{default_token_generator.make_token(user)}"
    return f"{user.pk.hex}.{_IssuedTokens(issuer).make_token(user)}.{issuer.pk.hex}"


def is_valid_proof(proof: str, user: User, issuer: User | None) -> bool:
    tokens = _IssuedTokens(issuer) if issuer else default_token_generator
    return tokens.check_token(user, proof)
