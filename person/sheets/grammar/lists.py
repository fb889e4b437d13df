"""Decides what a comma or an "und" means: "Berg, Anna", "Anna Berg, Celle", "Anna, Ida und Otto"."""

from typing import NamedTuple

from person.sheets.grammar import words as vocabulary
from person.sheets.grammar.first_names import is_first_name, usual_sex
from person.sheets.grammar.phrases import AND, COMMA, Phrase
from person.sheets.grammar.words import bare
from person.sheets.roles import is_role


class Habit(NamedTuple):
    """What the column says about a cell that could be read in two ways."""

    #: "Otto, Anna" is Anna Otto.
    inverts: bool = False
    #: "Meyer, Celle" is Meyer.
    begins_with_first_name: bool = False
    #: "Berg Karl" is Karl Berg.
    begins_with_last_name: bool = False
    #: "Otto, Anna" are two, and "Karl Heinz" has no last name.
    lists_first_names: bool = False
    of_spouse: bool = False


def persons_among(phrases: list[Phrase], habit: Habit) -> list[Phrase]:
    """One phrase for each person. The first has no words if the text begins with a remark."""
    phrases = _with_double_names(phrases)
    persons = phrases[:1]
    for index, phrase in enumerate(phrases[1:], 1):
        before = persons[-1]
        more_follow = any(each.words for each in phrases[index + 1 : index + 2])
        if phrase.joint == COMMA and _is_inverted(before, phrase, habit, more_follow):
            before.maybe_two = not habit.inverts and _is_given(before.words) and _is_given(phrase.words)
            before.last_name, before.words = before.words, phrase.words
            before.absorb(phrase)
        elif phrase.words and _is_another_person(before, phrase, habit):
            persons.append(phrase)
        else:
            _attach(phrase, before)
    return persons


def _with_double_names(phrases: list[Phrase]) -> list[Phrase]:
    """ "Josef von Thurn und Taxis" and "Thurn und Taxis, Marie von" are one."""
    joined = phrases[:1]
    for index, phrase in enumerate(phrases[1:], 1):
        before = joined[-1]
        after = [
            word for each in phrases[index + 1 : index + 2] if each.joint == COMMA for word in each.words
        ]
        is_noble = any(map(_is_particle, before.words[:-1])) or (
            len(before.words) == 1 and not _is_given(before.words) and any(map(_is_particle, after))
        )
        is_bare_word = len(phrase.words) == 1 and not _begins_a_name(phrase.words)
        if phrase.joint == AND and is_noble and is_bare_word and not before.remarks:
            before.words += ["und", *phrase.words]
            before.absorb(phrase)
        else:
            joined.append(phrase)
    return joined


def _is_inverted(before: Phrase, phrase: Phrase, habit: Habit, more_follow: bool) -> bool:
    if before.last_name or not before.words or (before.remarks and not _is_given(phrase.words)):
        return False
    last = [word for word in before.words if not vocabulary.SUFFIX.fullmatch(word)]
    first = [word for word in phrase.words if not _is_title(word)]
    if not last or not first:
        # "Seiler," has no first name, and "Meyer, Dr." a title in its place.
        return bool(last) and not phrase.remarks and not phrase.born_as and _is_last_name(last, habit)
    if len(last) == 1 and (is_first_name(last[0]) or is_role(last[0])):
        return not before.remarks and _is_first_name_as_last_name(last[0], first, habit, more_follow)
    if _is_last_name(last, habit):
        is_titled = len(last) > 1 and _is_title(last[0]) and not habit.inverts
        if (habit.begins_with_first_name or is_titled) and not is_first_name(first[0]):
            return False
        # "Karl" after "Xaveria", a name that the list lacks, is the next child.
        return not habit.lists_first_names or habit.inverts
    return not _begins_a_name(last) and (_is_given(first) or habit.inverts)


def _is_first_name_as_last_name(last: str, first: list[str], habit: Habit, more_follow: bool) -> bool:
    """ "Adam, Robert" is one man; "Anna, Ida" and "Otto, Karl und Emil" are not."""
    if habit.inverts:
        return True
    if more_follow or habit.lists_first_names or usual_sex(last) == "F":
        return False
    return _is_given(first)


def _is_last_name(words: list[str], habit: Habit) -> bool:
    if len(words) == 1:
        return habit.inverts or not (is_first_name(words[0]) or is_role(words[0]))
    without_titles = [word for word in words if not _is_title(word)]
    return len(without_titles) == 1 or _is_particle(words[0]) or words[1] == "und"


def _is_another_person(before: Phrase, phrase: Phrase, habit: Habit) -> bool:
    words = phrase.words
    if all(map(_is_title, words)) or all(map(vocabulary.SUFFIX.fullmatch, words)):
        return bare(words[0]) in vocabulary.ADDRESSES
    if not before.words and not before.born_as:
        return _begins_a_name(words)
    if phrase.joint == AND:
        # In "aus Celle und Uelzen" the remark goes on.
        return _begins_a_name(words) or not before.remarks
    if is_role(" ".join(words)) or (is_role(words[0]) and words[1:2] in (["von"], ["des"], ["der"])):
        return not _has_last_name(before)
    if _begins_a_name(words) or habit.lists_first_names:
        return True
    if bare(words[0]) in vocabulary.PLACE_BEGINNINGS or len(words) == 1 or phrase.remarks:
        return False
    phrase.maybe_two = words[-1] != before.words[-1] if before.words else False
    return not vocabulary.GROUP.search(" ".join(words)) and not any("." in word for word in words)


def _attach(phrase: Phrase, before: Phrase) -> None:
    before.absorb(phrase)
    if phrase.words and all(map(vocabulary.SUFFIX.fullmatch, phrase.words)):
        before.words += phrase.words
    elif all(bare(word) in vocabulary.DEGREES for word in phrase.words):
        before.words[:0] = phrase.words
    else:
        before.remarks += phrase.words


def _has_last_name(phrase: Phrase) -> bool:
    return bool(phrase.last_name) or (len(phrase.words) > 1 and not is_role(phrase.words[0]))


def _is_given(words: list[str]) -> bool:
    """First names only, though a particle or a title may be among them."""
    names = [word for word in words if not (_is_particle(word) or _is_title(word))]
    return bool(names) and all(is_first_name(word) or vocabulary.SUFFIX.fullmatch(word) for word in names)


def _begins_a_name(words: list[str]) -> bool:
    first = words[0]
    is_named = _is_title(first) and len(words) > 1
    return is_first_name(first) or is_role(first) or is_named or bare(first) in vocabulary.LEADS


def _is_particle(word: str) -> bool:
    return bare(word) in vocabulary.PARTICLES and word != "V."


def _is_title(word: str) -> bool:
    return bare(word) in vocabulary.TITLES
