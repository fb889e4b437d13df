"""The words that stand around names. All are looked up in lower case and without their full stop."""

import re


def _words(text: str) -> frozenset[str]:
    return frozenset(text.lower().split())


def bare(word: str) -> str:
    return word.lower().rstrip(".:")


#: With the sex that each tells.
ADDRESSES = dict.fromkeys(_words("Herr Herrn Hr Hrn Mr Monsieur"), "M") | dict.fromkeys(
    _words("Frau Fräulein Frl Mrs Miss Ms Madame Mme Witwe Wwe"), "F"
)
DEGREES = _words(
    "Dr Prof Professor Dipl Dipl.-Ing Dr.-Ing Ing Mag med phil jur theol rer nat pol vet dent h.c"
)
#: Titles before a name, and remarks after it. None is a common last name.
CALLINGS = _words(
    """
    Pastor Pfarrer Kaplan Kantor Küster Lehrer Lehrerin Oberlehrer Rektor Direktor Studienrat Sanitätsrat
    Justizrat Geheimrat Hofrat Kommerzienrat Amtsrichter Rechtsanwalt Notar Apotheker Arzt Ärztin
    Bürgermeister Inspektor Landwirt Gastwirt Tagelöhner Arbeiter Hausfrau Näherin Schneiderin Hebamme
    Dienstmädchen Student Soldat Musketier Grenadier Füsilier Kanonier Matrose Reservist Gefreiter Gefr
    Obergefreiter Obgefr Ogefr Unteroffizier Uffz Feldwebel Fw Sergeant Leutnant Ltn Oberleutnant Oblt
    Hauptmann Hptm Rittmeister Major Oberst General
    """
)
TITLES = DEGREES | CALLINGS | frozenset(ADDRESSES)
PARTICLES = _words(
    "v von vom van zu zum zur de del della der den des di du da do dos la le ten ter of y op d' "
    "Freiherr Freifrau Freiin Frhr Graf Gräfin Baron Baronin Edler Edle"
)
#: They are last names too, so they begin one only before "von".
NOBILITY = _words("Graf Gräfin Baron Edler")
SUFFIX = re.compile(r"\(?(?:sen|jun|senior|junior|[js]r|d\. ?[äj]|(?-i:I{1,3}|IV))\.?\)?", re.IGNORECASE)
BORN_AS = _words("geb geborene geborener née nee")
MARRIED_AS = _words("verh verheiratete verehel verehelichte")
OTHER_NAME = BORN_AS | MARRIED_AS
CONJUNCTIONS = _words("und u and & + / sowie")
PLACE_WORDS = _words("in im aus bei nach am auf z zt z.zt z.z zzt wohnhaft wohnh c/o from at")
HEDGES = _words("vermutlich vermutl vmtl wohl wahrscheinlich wahrsch vielleicht evtl eventuell probably")
#: They can stand before a name and add nothing to it.
LEADS = _words("an to der die das den dem mein meine meinen sein seine seinen ihr ihre ihren unser unsere "
               "dein deine euer eure liebe lieber lieben")  # fmt: skip
#: No part of a name, even with a capital letter.
REMARKS = _words(
    """
    unbekannt unbek unbekannte unbekannter unleserlich unklar unehelich ehelich außerehelich illegitim
    kinderlos ledig unverheiratet verheiratet verlobt verwitwet verw geschieden gesch getrennt keine keiner
    kein nicht nein ja ohne fehlt siehe vgl gen genannt alias gefallen gef gestorben gest verstorben verst
    vermisst vermißt verm geboren getauft ausgewandert adoptiert totgeboren Totgeburt Zwilling Zwillinge
    Witwer Absender Empfänger Anschrift Adresse Unterschrift Brief Briefe Karte Postkarte Feldpost Foto
    Umschlag diverse verschiedene mehrere andere weitere alle usw etc anonym unknown none mit nebst als für
    über oder bzw ca um seit bis
    """
)
NO_NAME = re.compile(r"\?+|N\.? ?N\.?|\.{2,}|…|[-–—_x]+")
GROUP = re.compile(
    r"""\b(?:Co|Cie|GmbH|AG|KG|e\.\ ?V|Firma|Fa|Gebr|Gebrüder)\b | &\ S[oö]hn
    | (?i:verlag|\wamt|gericht|verein|gemeinde|regiment|kommando|lazarett|krankenhaus|schule|kasse|behörde
          |redaktion|ministerium|versicherung|verwaltung|rotes\ kreuz|suchdienst)\b""",
    re.VERBOSE,
)
FAMILIES = _words("Familie Fam Eheleute Ehepaar Geschwister")
#: A place whose name has two words begins with one of these.
PLACE_BEGINNINGS = _words(
    "Bad Groß Gross Klein Neu Alt Ober Unter Nieder St Sankt New San Los Den Gut Kreis Kr"
)
