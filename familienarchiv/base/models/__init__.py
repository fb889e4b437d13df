from familienarchiv.base.models.date_block import DateBlock
from familienarchiv.base.models.record import Record, check_fields, check_text, get_or_raise, saving

__all__ = ["DateBlock", "Record", "check_fields", "check_text", "get_or_raise", "saving"]
