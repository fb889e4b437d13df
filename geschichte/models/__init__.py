from geschichte.models.book import Book
from geschichte.models.geschichte import Geschichte, GeschichteStatus, GeschichteType
from geschichte.models.item import JourneyItem, ReadingPlace

__all__ = ["Book", "Geschichte", "GeschichteStatus", "GeschichteType", "JourneyItem", "ReadingPlace"]
