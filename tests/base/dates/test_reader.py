from datetime import date

import pytest

from familienarchiv.base.dates import UNKNOWN, TwoDigitYearError, read_date, read_gedcom_date
from familienarchiv.base.errors import DomainError

# Each label, with the spellings that must give it.
SPELLINGS = {
    "14. März 1901": "14.3.1901|14. III. 1901|1901-03-14|14 MAR 1901|14/3/1901|14-Mar-1901|14/III 1901|"
    "19010314|14.\xa03.\u202f1901|d. 14ten Merz 1901|March 14th, 1901|the 14th of March 1901|"
    "1901, 14. März|1901 März 14|Donnerstag, den 14. Mrz. 1901|Wien IX, 14.3.1901|"
    "Frankfurt/Oder, den 14. Maerz 1901|[14. 3.] 1901|14. M[är]z [19]01|1901-03-14T10:00:00Z|"
    "14.3.1901, abends 8 Uhr|vierzehnter März MCMI|14. Mäzr 1901|le 14 mars 1901|1901-14. Martii|14,3,1901",
    "3. Dezember 1799": "3. Xbr. 1799|3. 10bris 1799|3. Decbr. 1799|3 Christmonat 1799|3. Dezmeber 1799",
    "3. Juni 1847": "d. 3ten Juny 1847|3. Junij 1847|Weimar d. 3 Brachmonat 1847",
    "3. Juni 1851": "3ten Juny, 8 1/2 Uhr, 1851|3. Juni, 8½ Uhr, 1851|3.6., 1/2 9 Uhr, 1851|"
    "3. Juni 1851, halb neun Uhr abends|3. Juni, 3/4 auf 8 Uhr, 1851|3. Juni, 8-9 Uhr, 1851|"
    "3. Juni, zwischen 8 und 9 Uhr, 1851|3. Juni 1851 gegen 8 Uhr|3. Juni 1851, nach 8 Uhr|"
    "3. Juni, 8 Uhr 30, 1851|3. Juni 1851, 8 Uhr 5 Min.|June 3, 8 o'clock, 1851|June 3, 8 p.m., 1851|"
    "3.6.1851 8 1/4 Uhr|3. Juni 1851, 8.15–9.30 Uhr",
    "2.–6. März 1861": "März, 02.-06.1861|März, 2./6. 1861|1861, März, 2.-6.|1861 März 2.–6.|"
    "März, vom 2. bis 6., 1861",
    "2., 4. und 6. März 1861": "März, 2., 4. und 6. 1861",
    "2. oder 3. März 1861": "März, 2. oder 3. 1861|1861 März 2 oder 3",
    "zwischen 2. und 6. März 1861": "März, zwischen 2. und 6. 1861",
    "März und 2. und 6. April 1861": "März, 2. und 6. April 1861",
    "nach 12. Mai 1872": "Mai, nach 12. 1872|nach dem 12. Mai 1872|Mai, nach dem 12., 1872|"
    "1872 Mai, nach 12.|1872, nach dem 12. Mai",
    "kurz vor 12. Mai 1872": "Mai, kurz vor 12. 1872",
    "bis 12. Mai 1872": "Mai, bis 12. 1872",
    "nach Ostern 1872": "1872, nach Ostern",
    "20. September 1899?": "2[0?]. 9. 1899|2[0.?] 9. 1899|[2?]0. 9. 1899|20. 9. 189[9?]|2[0. 9. 1899?]",
    "Dezember 1914 – Januar 1915": "Dez./Jan. 1914/15|Dezember/Januar 1914/1915|Dez.-Jan. 1914/15",
    "31. Dezember 1914 – 1. Januar 1915": "31.12./1.1.1914/15",
    "Januar 1900": "Jänner 1900|1/1900|01.1900|im Jan. 1900|??.01.1900|00.01.1900|1900-01-00",
    "Februar 1900": "Feber 1900|Hornung 1900|1900-02|II/1900",
    "1914": "1914|1914.0|anno 1914|im Jahre 1914|[1914]|<1914>|__.__.1914",
    "Sommer 1914": "im Sommer 1914|summer of 1914",
    "Winter 1946/47": "Winter 1946/1947|Winter 1946–47",
    "Ende Sommer 1914": "Spätsommer 1914",
    "1914–1918": "1914-1918|1914–18|von 1914 bis 1918|FROM 1914 TO 1918",
    "1901–1903": "1901–03",
    "1899–1900": "1899/00",
    "9.–14. September 1841": "9./14.9.1841|vom 9. bis zum 14. Sept. 1841|September 9–14, 1841",
    "28. Dezember 1914 – 3. Januar 1915": "28.12.-3.1.1915|28.12.1914/3.1.1915",
    "März–Mai 1901": "3.-5.1901|März bis Mai 1901",
    "zwischen 26. und 29. Juni 1894": "zwischen 26. und 29.6.1894|BET 26 JUN 1894 AND 29 JUN 1894",
    "nach 13. September und vor 25. Dezember 1792": "nach dem 13.9. und vor dem 25.12.1792",
    "1076 oder 1088": "1076 or 1088|1088 (oder 1076)",
    "1., 2. und 3. Mai 1901": "1. u. 2. u. 3.5.1901",
    "10. Juli und 25. und 26. August 1810": "10. Juli, 25. und 26. August 1810",
    "ca. 1914": "um 1914|ABT 1914|~1914|c. 1914|um 1914 herum|1914 oder so",
    "vor 1900": "BEF 1900|<1900|before 1900",
    "nach Mai 1900": "AFT MAY 1900|> 5/1900",
    "kurz vor 11. November 1765": "kurz vor dem 11.11.1765",
    "frühestens 1774": "1774 oder später|nicht vor 1774",
    "spätestens 3. Mai 1901": "vor oder am 3. Mai 1901|on or before 3 May 1901",
    "ab 1923": "seit 1923|1923–|FROM 1923",
    "bis 1950": "TO 1950|–1950",
    "16. Juli 1855?": "[16. Juli 1855?]|16. (?) Juli 1855",
    "vermutlich Ende Dezember 1803": "vmtl. Ende Dezember 1803|probably late December 1803",
    "1. Hälfte Mai 1785": "erste Maihälfte 1785",
    "1. Quartal 1914 – 2. Quartal 1914": "1./2. Quartal 1914|Q1 - Q2 1914",
    "1920er Jahre": "1920er|1920s|192?|in den 1920ern",
    "Ende des 19. Jahrhunderts": "Ende 19. Jh.|late 19th century|spätes XIX. Jhdt.",
    "18. Jahrhundert – 19. Jahrhundert": "18./19. Jh.",
    "Jahreswechsel 1914/15": "Jahreswende 1914/1915",
    "12. Sonntag nach Trinitatis 1750": "Dom. XII. p. Trin. 1750",
    "8. April 1917": "Ostersonntag, 8. April 1917",
    "11. Februar 1731/32": "11 FEB 1731/32|11.2.1731/2",
    "12. September 1731 oder 12. September 1732": "12 SEP 1731/32",
    "14. März 1700 (3. März 1700 julianisch)": "3. März 1700 a. St.|@#DJULIAN@ 3 MAR 1700|JULIAN 3 MAR 1700",
    "9. November 1799 (18. Brumaire VIII)": "18 brumaire an VIII|@#DFRENCH R@ 18 BRUM 8|"
    "18. Brumaire VIII (9.11.1799)",
    "16. September 1939 (3. Tischri 5700)": "HEBREW 3 TSH 5700",
    "errechnet 1495": "CAL 1495",
    # Words that are not read stay with the date, and put it in doubt if they could change it.
    "14. März 1901 („Poststempel“)": "14.3.1901 (Poststempel)|Poststempel, 14.3.1901|"
    "INT 14 MAR 1901 (Poststempel)",
    "3. Mai 1901 („Lindenstr. 12“)": "Lindenstr. 12, den 3. Mai 1901",
    "5. Mai 1901 („früh“)": "5. Mai 1901 früh",
    "1901 („o. D.“)": "o. D. [1901]",
    "14. März 1901 („Montag“)": "Montag, 14. März 1901",
    "8. November 1807? („oder späteres Jahr?“)": "8. November 1807 (oder späteres Jahr?)",
    "12. Mai 1768 („2. Juni (recte: 12. Mai) 1768“)": "2. Juni (recte: 12. Mai) 1768",
}


@pytest.mark.parametrize("label", SPELLINGS)
def test_spellings(label):
    texts = [label, *SPELLINGS[label].split("|")]
    assert {text: read_date(text).label for text in texts} == dict.fromkeys(texts, label)
    assert {read_gedcom_date(text) for text in texts} == {read_date(label)}


@pytest.mark.parametrize(
    ("text", "precision", "stored", "earliest", "latest"),
    [
        ("März 1901", "MONTH", "1901-03-01", "1901-03-01", "1901-03-31"),
        ("Winter 1946/47", "SEASON", "1946-12-01", "1946-12-01", "1947-02-28"),
        ("Winter 1946", "APPROX", "1946-01-01", "1946-01-01", "1947-02-28"),
        ("um 1914", "APPROX", "1914-01-01", "1913-01-01", "1915-12-31"),
        ("um Februar 1914", "APPROX", "1914-02-01", "1914-01-01", "1914-03-31"),
        ("um den 1. Mai 1914", "APPROX", "1914-05-01", "1914-04-28", "1914-05-04"),
        ("vor 1900", "APPROX", "1900-01-01", None, "1899-12-31"),
        ("nach Mai 1900", "APPROX", "1900-05-01", "1900-06-01", None),
        ("nach 3. und vor 9. Mai 1900", "RANGE", "1900-05-03", "1900-05-04", "1900-05-08"),
        ("Ende März 1901", "APPROX", "1901-03-01", "1901-03-21", "1901-03-31"),
        ("Mitte 1901", "APPROX", "1901-01-01", "1901-05-01", "1901-08-31"),
        ("2. Quartal 1901", "RANGE", "1901-04-01", "1901-04-01", "1901-06-30"),
        ("1920er", "RANGE", "1920-01-01", "1920-01-01", "1929-12-31"),
        ("19. Jh.", "RANGE", "1801-01-01", "1801-01-01", "1900-12-31"),
        ("Pfingsten 1917", "RANGE", "1917-05-27", "1917-05-27", "1917-05-28"),
        ("Heiligabend 1914", "DAY", "1914-12-24", "1914-12-24", "1914-12-24"),
        ("1. Advent 1914", "DAY", "1914-11-29", "1914-11-29", "1914-11-29"),
        ("Ostersonntag 1521", "DAY", "1521-03-31", "1521-03-31", "1521-03-31"),
        ("11 FEB 1731/32", "DAY", "1732-02-11", "1732-02-11", "1732-02-11"),
        ("JULIAN 29 FEB 1700", "DAY", "1700-03-11", "1700-03-11", "1700-03-11"),
        ("15. Nisan 5700", "DAY", "1940-04-23", "1940-04-23", "1940-04-23"),
        ("15. Nisan 5701", "DAY", "1941-04-12", "1941-04-12", "1941-04-12"),
        ("14. Adar II 5701", "DAY", "1941-03-13", "1941-03-13", "1941-03-13"),
        ("um 1 n. Chr.", "APPROX", "0001-01-01", "0001-01-01", "0002-12-31"),
        ("um 9999", "APPROX", "9999-01-01", "9998-01-01", "9999-12-31"),
    ],
)
def test_what_is_stored_and_which_days_are_possible(text, precision, stored, earliest, latest):
    value = read_date(text)
    days = [day and day.isoformat() for day in (value.date, value.earliest, value.latest)]
    assert [value.precision, *days] == [precision, stored, earliest, latest]


@pytest.mark.parametrize(
    "text", ["", " \xa0", "o. D.", "o.J.", "[ohne Datum]", "unbekannt", "?", "00.00.0000"]
)
def test_no_date(text):
    assert read_date(text) == UNKNOWN


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ("31.2.1901|[31. 2.] 1901|1901-02-29", "Februar 1901 hat nur 28 Tage"),
        ("14.3.|14. März|10 JAN|Ostern|14/3", "fehlt das Jahr"),
        ("14.3.01|Sommer 14|3/85|Winter 46/47|20er Jahre", "zweistellig"),
        ("12. 3. 902|3. Juli 901|190", "drei Ziffern"),
        ("3/14/1901|1901-14-01", "Monat 14"),
        ("0000|99999|1.1.0000", "zwischen 1 und 9999"),
        ("44 v. Chr.|12 AUG 1401 BCE|1900 B.C.", "vor Christus"),
        ("1918-1914|28./3. Mai 1901", "vor seinem Anfang"),
        ("1905-06", "Monat oder zwei Jahre"),
        ("Jahreswende 1914|Anfang Winter 1914", "zweite Jahr"),
        ("27. Sonntag nach Trinitatis 1750", "So viele Sonntage"),
        ("_UNKNOWN 87|@#DROMAN@ 12", "Kalender"),
        ("18. Brumaire 1799", "Jahr der Republik"),
        ("nicht 1914", "„nicht“"),
        ("Vorabend des 3. Mai 1901", "„Vorabend“"),
        ("2 Tage vor Ostern 1917", "„Tage“"),
        ("3. Jux 1901", "„Jux“"),
        ("irgendwann|Mai vor 1872|zwischen 1900|1914 oder|Ende 3. Mai 1901", "nicht als Datum"),
        ("1901 " * 100 + "|" + "(" * 100_000, "zu lang"),
    ],
    ids=lambda text: text[:20],
)
def test_a_refusal_names_its_cause(texts, cause):
    for text in texts.split("|"):
        with pytest.raises(DomainError, match=cause) as refusal:
            read_date(text)
        assert refusal.value.code == "INVALID_DATE"
        assert isinstance(refusal.value, TwoDigitYearError) == (cause in ("zweistellig", "drei Ziffern"))


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("14.3.01", "14. März 1901"),
        ("14.3.50", "14. März 1850"),
        ("14. 3. 49", "14. März 1949"),
        ("12. 3. 902", "12. März 1902"),
        ("Winter 99/00", "Winter 1899/1900"),
        ("3.–5. Mai 14", "3.–5. Mai 1914"),
        ("3. Mai – 5. Juni 14", "3. Mai – 5. Juni 1914"),
        ("14.3.1701", "14. März 1701"),
    ],
)
def test_short_years_fall_in_the_hundred_years_given(text, label):
    assert read_date(text, century_start=1850).label == label


def test_gedcom_takes_short_years_literally_unless_the_date_is_all_digits():
    assert read_gedcom_date("2 APR 742").date == date(742, 4, 2)
    assert read_gedcom_date("FEB 92").date == date(92, 2, 1)
    assert read_gedcom_date("BET 1 AND 100").end == date(100, 12, 31)
    with pytest.raises(TwoDigitYearError):
        read_gedcom_date("10.5.85")


@pytest.mark.parametrize("keyword", ["", "ABT ", "BEF ", "AFT "])
@pytest.mark.parametrize(
    "text",
    [
        "1900",
        "JAN 1900",
        "1 JAN 1900",
        "01 MAY 1900",
        "31 Dec 1900",
        "3. März 1900",
        "1.2.1900",
        "1900-02-01",
    ],
)
def test_the_short_cut_agrees_with_the_grammar(keyword, text):
    assert read_date(keyword + text) == read_date(f"[{keyword}{text}]")
