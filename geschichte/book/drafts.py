"""A machine's reading of handwriting is good enough to search in, and too faulty to print."""

from collections.abc import Container

_GAP = "[…]"


def without_raw_lines(text: str, raw: Container[str]) -> str:
    """What people have typed or ticked, with gaps. If that is most of it, the rest counts as right."""
    written = [line for line in text.split("\n") if line.strip()]
    count = sum(line in raw for line in written)
    if 2 * count < len(written):
        return text
    if count == len(written):
        return ""
    kept: list[str] = []
    in_gap = False
    for line in text.split("\n"):
        if line in raw:
            if not in_gap:
                kept.append(_GAP)
            in_gap = True
        else:
            kept.append(line)
            in_gap = in_gap and not line.strip()
    return "\n".join(kept)
