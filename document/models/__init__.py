from document.models.document import Document, DocumentKind
from document.models.tag import Tag, TagColour

__all__ = ["Document", "DocumentKind", "Tag", "TagColour"]
