from document.models.document import Document, DocumentKind
from document.models.face import Face
from document.models.handwriting import Hand, LearningState, PageLines
from document.models.scan import Page, Scan
from document.models.source import DocumentSource
from document.models.tag import Tag, TagColour
from document.models.transcription import Recognition, RecognitionState, TextSource, TranscriptionVersion

__all__ = [
    "Document",
    "DocumentKind",
    "DocumentSource",
    "Face",
    "Hand",
    "LearningState",
    "Page",
    "PageLines",
    "Recognition",
    "RecognitionState",
    "Scan",
    "Tag",
    "TagColour",
    "TextSource",
    "TranscriptionVersion",
]
