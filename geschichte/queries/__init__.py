from geschichte.queries.geschichten import get_geschichte, visible_geschichten

__all__ = ["get_geschichte", "visible_geschichten"]
