"""Words that stand beside the names of places, folded."""


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


TITLES = word_set("bad ostseebad nordseebad seebad seeheilbad kurort markt stadt hansestadt lutherstadt")
PARTICLES = word_set("of de du des d la le the zu von")
BUILDINGS = word_set("""
    schloss kloster kirche dom friedhof hotel villa pension gasthof haus gut rittergut lazarett krankenhaus
    klinik sanatorium kaserne lager bahnhof str strasse gasse platz allee festung castle palace abbey priory
    cathedral minster church ch chapel chap hosp cemetery house hall manor lodge hospital school college
    street road avenue ave chateau palais abbaye eglise cathedrale basilique chapelle cimetiere hopital
    couvent rue boulevard palazzo castello
""")
BUILDING_ENDINGS = ("strasse", "gasse", "friedhof", "lazarett", "krankenhaus", "kaserne", "kirche", "palais")
# These are named after the town they stand in. A castle or a hotel may be anywhere.
IN_TOWN = word_set("dom friedhof lazarett krankenhaus bahnhof festung cathedral minster cathedrale")
# What kind of area it is: "Cook County" is "Cook".
AREA_KINDS = word_set("""
    county co cty parish borough census area city district region province department state colony territory
    municipality metropolitan royal kreis landkreis stadtkreis kreisfreie stadt regierungsbezirk politischer
    bezirk provinz kanton canton konigreich herzogtum grossherzogtum furstentum freistaat land kingdom duchy
    departement arrondissement provincia provincie citta metropolitana powiat okres gemeente kommune kommun
    voivodeship oblast
""")
COUNTY_KINDS = word_set("county co cty parish")
TOWN_KINDS = word_set("township twp town city village ward")
# Too common to stand for a longer name on their own.
COMMON = BUILDINGS | word_set("""
    alt neu gross klein ober unter nieder hohen mittel nord sued sud ost west mitte sankt saint sainte santa
    santo maria north south east great little upper lower port mont monte castel ville villa bains stare
    nowe nova nove novo stary nowy dorf stadt berg burg land markt pont royal park green town hill city
    centre center
""")
# Wordings that name no place, with hyphens for their spaces.
NOWHERE = word_set("""
    unbekannt unbek ohne-ort o-o k-a n-n n-a im-felde im-feld feld felde feldpost im-westen im-osten
    zu-hause zuhause daheim hier ebenda ebd auf-see gefallen vermisst privat ausland front unknown unk none
    home at-home at-sea private same young infant stillborn died-young deceased inconnu en-mer
""")
