from person.admin import facts, persons

__all__ = ["facts", "persons"]
