"""What GEDCOM's tags are called in the notes, and the tags and words that this archive adds.

Notes are stored text, and a second import must write the same: they are German in every language.
"""

PROGRAM = "FAMILIENARCHIV"
#: Version 7 wants a URI for each tag that a program adds.
TAG_URI = "urn:familienarchiv:gedcom:"

#: Lines in the notes that an export turns back into GEDCOM's own structures.
DECEASED = "Verstorben"
DIVORCED = "Geschieden"
WEDDING_PLACE = "Ort der Heirat: "
END_OF_MARRIAGE = "Ende der Ehe"
#: NOTE can have no RESN, so restricted notes stand under an EVEN of this type.
CONFIDENTIAL_NOTES = "Vertrauliche Notizen"
UNMARRIED_COUPLE = "Paar, nicht verheiratet"
LIVED_TOGETHER = "Zusammenleben"
ANNULLED = "Annulliert"
DIVORCE_PLACE = "Ort der Scheidung: "
#: GEDCOM has no tag for it, so it is an EVEN of this type.
FLIGHT = "Flucht"
#: Below a carried text that its program wrote as HTML without saying so.
ESCAPED = "_ESCAPED"
NAMELESS = "Unbekannt"
FURTHER = {"BIRT": "Weitere Angabe zur Geburt", "DEAT": "Weitere Angabe zum Tod", "MARR": "Weitere Heirat"}

_OF_BOTH = "CENS EVEN FACT NCHI RESI _FLIGHT"
#: The lines that become facts. `person.fact_types` has their labels.
PERSON_FACTS = frozenset(
    f"""{_OF_BOTH} ADOP BAPM BARM BASM BLES BURI CAST CHR CHRA CONF CREM DSCR EDUC EMIG FCOM GRAD IMMI NATI
    NATU NMR OCCU ORDN PROB PROP RELI RETI TITL WILL _MILT""".split()
)
COUPLE_FACTS = frozenset(f"{_OF_BOTH} ANUL DIV DIVF ENGA MARB MARC MARL MARR MARS".split())

#: German programs tell a couple's two weddings apart by these types.
KINDS_OF_WEDDING = {"CIVIL": "standesamtlich", "RELI": "kirchlich", "RELIGIOUS": "kirchlich"}

#: Every pair of parentless siblings gets an edge; beyond this many, each is linked to the first only.
MOST_SIBLINGS = 30

_LABELS = """
    ADDR Anschrift; ADOP Adoption; ADR1 Anschrift; ADR2 Anschrift; ADR3 Anschrift;
    AFN Ancestral-File-Nummer; AGE Alter; AGNC Stelle; ALIA Auch geführt als; ANUL Annullierung;
    ASSO Beteiligt; AUTH Verfasser; BAPL Taufe (HLT); BAPM Taufe; BARM Bar Mizwa; BASM Bat Mizwa;
    BIRT Geburt; BLES Segnung; BURI Begräbnis; CAST Stand; CAUS Ursache; CENS Volkszählung; CHR Taufe;
    CHRA Erwachsenentaufe; CITY Ort; CONF Konfirmation; CONL Konfirmation (HLT); CREM Einäscherung;
    CTRY Land; DATA Angaben; DATE Datum; DEAT Tod; DIV Scheidung; DIVF Scheidungsantrag; DSCR Beschreibung;
    EDUC Ausbildung; EMAIL E-Mail; EMIG Auswanderung; ENDL Endowment (HLT); ENGA Verlobung; EVEN Ereignis;
    EXID Externe Kennung; FACT Angabe; FAX Fax; FCOM Erstkommunion; FILE Datei; FONE Aussprache;
    GRAD Abschluss; HUSB Mann; IDNO Kennnummer; IMMI Einwanderung; INIL Vorverordnung (HLT); LATI Breite;
    LONG Länge; MAP Koordinaten; MARB Aufgebot; MARC Ehevertrag; MARL Heiratserlaubnis; MARR Heirat;
    MARS Ehevereinbarung; NAME Name; NATI Staatsangehörigkeit; NATU Einbürgerung; NCHI Zahl der Kinder;
    NMR Zahl der Ehen; NO Nicht geschehen; NOTE Notiz; OBJE Medium; OCCU Beruf; ORDN Ordination;
    PAGE Fundstelle; PHON Telefon; PHRASE Wortlaut; PLAC Ort; POST Postleitzahl; PROB Testamentseröffnung;
    PROP Besitz; PUBL Veröffentlichung; QUAY Verlässlichkeit; REFN Referenznummer; RELA Rolle;
    RELI Religion; RESI Wohnort; RESN Vertraulichkeit; RETI Ruhestand; ROLE Rolle; ROMN Umschrift;
    SEX Geschlecht; SLGC Siegelung an die Eltern (HLT); SLGS Siegelung (HLT); SNOTE Notiz; SOUR Quelle;
    SSN Sozialversicherungsnummer; STAE Bundesland; STAT Status; TEMP Tempel; TEXT Text; TIME Uhrzeit;
    TITL Titel; TRAN Übersetzung; TYPE Art; WIFE Frau; WILL Testament; WWW Internet; _DCAUSE Todesursache;
    _DEG Abschluss; _EMPLOY Anstellung; _FUN Trauerfeier; _GODP Paten; _MDCL Gesundheit;
    _NO Nicht geschehen;
    _MILI Militärdienst; _MILT Militärdienst; _MSTAT Stand; _NAMS Benannt nach; _RUFNAME Rufname;
    _ASSO Beteiligt; _MEND Ende der Ehe; _RESN Vertraulichkeit; _SEPR Trennung; _STAT Stand; _WITN Zeugen
"""
LABELS = dict(" ".join(entry.split()).split(" ", 1) for entry in _LABELS.split(";"))

#: A program's own bookkeeping, which says nothing about anybody.
BOOKKEEPING = frozenset(
    {"ANCI", "CHAN", "CREA", "CROP", "DESI", "FAMC", "FAMS", "FORM", "LANG", "MIME", "RFN", "RIN", "SDATE"}
    | {"SUBM", "UID", "_APID", "_COLOR", "_CRE", "_CREA", "_OID", "_PRIM", "_UID", "_UPD"}
    | {"_DECEASED", "_FAMC", "_NOT_FAMILY", ESCAPED}
    | {"_CUTOUT", "_FILESIZE", "_PARENTRIN", "_PERSONALPHOTO", "_PHOTO_RIN", "_POSITION", "_PRIM_CUTOUT"}
)
_STRUCTURE = {"CHAR", "CHIL", "CONC", "CONT", "FAM", "GEDC", "GIVN", "HEAD", "INDI", "NICK", "NPFX", "NSFX"}
KNOWN_TAGS = frozenset({*LABELS, *BOOKKEEPING, *_STRUCTURE, "PEDI", "REPO", "SPFX", "SURN", "TRLR", "VERS"})

#: The role of an edge's first person, for ASSO lines: version 7's word, and plain English.
ROLES = {
    "PARENT_OF": ("PARENT", "Parent"),
    "SIBLING_OF": ("OTHER", "Sibling"),
    "GODPARENT_OF": ("GODP", "Godparent"),
    "FRIEND": ("FRIEND", "Friend"),
    "COLLEAGUE": ("OTHER", "Colleague"),
    "EMPLOYER": ("OTHER", "Employer"),
    "NEIGHBOR": ("NGHBR", "Neighbor"),
    "OTHER": ("OTHER", "Other"),
}
