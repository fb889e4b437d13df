"""What finds what. The excerpt's matcher stands in for the index; tests/site/test_search.py ties the two."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from familienarchiv.base.search.excerpts import excerpt, highlighted
from familienarchiv.base.search.lexemes import lexemes_of
from familienarchiv.base.search.query import parse_query

SPELLINGS = """
    Tür Thür, Thür Tür, Tuer Thür, Freiheit Freyheit, Köln Cöln, Koeln Cöln, Koln Köln, Strasse Straße,
    Straße STRASSE, teure theure, teuer theuerste, sein seyn, Bayern Baiern, Kaiser Kayser,
    Getreide Getraide, Dezember December, Medizin Medicin, Doktor Doctor, Offizier Officier, Akzent Accent,
    Telefon Telephon, Herz Hertz, krank kranck, Brief Brieff, helfen helffen, Freundschaft Freundschafft,
    tot todt, Tod Todt, Brot Brodt, gesund gesundt, Zeugnis Zeugniß, Haus Hauß, gibt giebt,
    marschieren marschiren, Ware Waare, geboren gebohren, nämlich nemlich, Grenze Gränze,
    Freundin Freundinn, Miete Miethe, Wasser Waſſer, Ärzte Aerzte, Brüder Bru\u0364der, Brüder Bru\u0308der,
    immer im\u0304er, Sonne Soñe, Cafe Café, Мама мама
"""
INFLECTIONS = """
    Kind Kindern, Kinder Kindes, Haus Häuser, Vater Vätern, Mutter Mütter, Freundin Freundinnen, Sohn Söhne,
    Zeugnis Zeugnisse, lieb liebsten, Onkel Onkeln, dunkel dunkle, Herr Herrn, Anna Annas, Armee Armeen,
    schreiben schreibt, heiraten geheirathet, Ehe Ehen, Familie Familien, Wien Wiens, alt älteste
"""
COMPOUNDS = """
    Feldpost Feldpostbrief, Brief Feldpostbrief, Post Feldpostbrief, Briefe Feldpostbriefen, Tür Hausthür,
    Tür Thürklinke, Haus Rathhaus, Rat Rathaus, Haus Gasthaus, Haus Krankenhäuser, Häuser Krankenhaus,
    Amt Postamt, Arzt Stabsarzt, Uhr Taschenuhr, Uhr Armbanduhr, Ort Geburtsort, Ende Kriegsende,
    Ende Wochenende, Essen Mittagessen, Abend Weihnachtsabend, Weihnachten Weihnachtsbaum,
    Fest Weihnachtsfest, Eltern Großeltern, Schule Schulhaus, Reise Abreise, Reise Hochzeitsreise,
    Kinder Kindergarten, Straße Hauptstrasse, Schiff Schiffahrt, Kuchen Apfelkuchen, Apfel Apfelkuchen,
    Baum Apfelbaum, Lazarett Feldlazareth, Krieg Weltkrieg, Gefangenschaft Kriegsgefangenschaft,
    Ernte Kartoffelernte, Kartoffel Kartoffelernte, Urlaub Heimaturlaub, Heimat Heimaturlaub, Hof Bahnhof,
    Bahn Eisenbahn, Feldpost Feld-Post, Feld-Post Feldpost, Hofmann Beer-Hofmann, Mutter Mut[t]er,
    Paket Liebesgabenpaket, Geld Geldnot, Not Hungersnoth, Zug Schnellzug, Meister Bürgermeister,
    Kirche Dorfkirche, Ehe Ehefrau, Tee Teekanne, See Bodensee, Wetter Regenwetter,
    Schwester Krankenschwester, Zeit Hochzeit, Rad Fahrrad, Bett Feldbett, Essen Nachtessen,
    Erinnerung Jugenderinnerungen, Deutschland Süddeutschland
"""
STRANGERS = """
    Tür natürlich, Tür Türkei, Tür Kultur, Haus durchaus, Ende folgende, Reise Preise, Reise Kreise,
    Eis Reise, Art Artikel, Art Arthur, Art Postkarte, Art Heimfahrt, Ort Antwort, Ort immerfort,
    acht Mitternacht, acht Weihnachten, Wein Weihnachten, alt gehalten, Ehe Wiedersehen, Ring überbringen,
    Rat Heirat, Vater privat, Mut Mutter, Sohn Sonne, Sohn Person, Wien Wintermonat, Stadt Staat,
    Stadt statt, Ofen offen, Seite seit, schön schon, Miete mit, wahr war, Meer mehr, Hans Hahn,
    Ostern Osten, Arm Armee, Weise weiß, Wiese wissen, Stand Verstand, Hand Handlung, Uhr Einfuhr,
    Essen vergessen, 1914 19140
"""


def pairs(table):
    return [tuple(pair.split()) for pair in table.split(",")]


def marked(query, text):
    return [span.text for span in highlighted(text, parse_query(query)) if span.marked]


@pytest.mark.parametrize("table", [SPELLINGS, INFLECTIONS, COMPOUNDS], ids=["old", "inflected", "compound"])
def test_a_word_finds_its_other_forms(table):
    assert [pair for pair in pairs(table) if marked(pair[0], f"„{pair[1]}“, ja") != [pair[1]]] == []


def test_a_word_does_not_find_what_only_looks_like_it():
    assert [pair for pair in pairs(STRANGERS) if marked(*pair)] == []


@pytest.mark.parametrize(
    "joint", ["-\n", "⸗\n", "-\n\n", "⸗ \r\n\r\n", "=\n", "¬\n", "⸗\n⸗", "⸗ ", "\u00ad", "\u00ad\n"]
)
def test_a_word_broken_across_lines_is_one_word(joint):
    assert len(marked("Kinder", f"die Kin{joint}der spielen")) == 1
    assert marked("der", f"die Kin{joint}der spielen") == []


def test_a_hyphen_at_the_end_of_a_line_does_not_always_break_a_word():
    assert marked("Haus", "Haus-\nund Hofmeister") == ["Haus"]
    assert marked('"Hofmann"', "Beer-\nHofmann") == ["Beer- Hofmann"]


def test_phrases_beginnings_and_alternatives():
    assert marked('"teure Mutter"', "Mutter, theure\nMutter! Teure Zeit") == ["theure Mutter"]
    assert marked("Weihn*", "Wein zu Weihnachten") == ["Weihnachten"]
    assert marked("Taufe ODER Hochzeit -Wien", "Taufe und Hochzeit in Wien") == ["Taufe", "Hochzeit"]
    assert marked("die Kinder", "die Kinder") == ["Kinder"]


def test_the_excerpt_is_where_most_terms_stand_together():
    text = "Mutter " + "und so weiter " * 100 + "meine theure Mutter " + "und so fort " * 100
    spans = excerpt(["Nichts hier.", text], parse_query("teure Mutter"))
    assert [span.text for span in spans if span.marked] == ["theure", "Mutter"]
    shown = "".join(span.text for span in spans)
    assert (shown[0], shown[-1], len(shown) < 300) == ("…", "…", True)


SYLLABLES = (
    "th t ph f ck c z tz dt d ß ss s ey ai ei ie y ä ae ö ü ue aa ah eh er en el n m r l b g sch au äu"
)
WORDS = st.lists(st.sampled_from(SYLLABLES.split()), min_size=1, max_size=6).map("".join)


@settings(max_examples=400)
@given(WORDS, st.sampled_from(["", "Feld", "Winter"]), st.sampled_from(["", "en", "s", "brief"]))
def test_whatever_the_index_finds_is_highlighted(word, before, after):
    text = before + word + after
    assert bool(marked(word, text)) == parse_query(word).terms[0].is_among(lexemes_of(text))
