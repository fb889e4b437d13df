import pytest

from familienarchiv.base.report import ImportReport
from person.gedcom.reader import read_tree
from tests.fuzzing import assert_grows_in_step, mutations, results

HEAD = "0 HEAD\n1 SOUR Ancestry\n1 GEDC\n2 VERS 5.5.1\n1 CHAR {}\n"
FAMILY = """0 @I1@ INDI
1 NAME Dr. Jürgen "Jo" /von Berg/ Jr.
2 GIVN Jürgen
2 TYPE birth
1 SEX M
1 BIRT
2 DATE ABT 3 MAR 1880
2 PLAC Köln, , Preußen
2 SOUR @S1@
3 PAGE 12
1 DEAT Y
2 AGE 70y
1 NOTE Er schrieb &amp; las
2 CONC  viel
2 CONT an a@@b
1 NOTE @N1@
1 FAMS @F1@
1 ASSO @I2@
2 RELA Godfather
1 OBJE
2 FILE a.jpg
0 @I2@ INDI
1 NAME Ida /Roth/
1 FAMC @F1@
2 PEDI adopted
1 OCCU Näherin
2 DATE FROM 1900 TO @#DJULIAN@ 1910
0 @F1@ FAM
1 HUSB @I1@
1 WIFE @VOID@
1 CHIL @I2@
1 MARR
2 DATE 1905
3 PHRASE im Mai
1 DIV N
0 @N1@ NOTE Grüße
1 SOUR @S1@
0 @S1@ SOUR
1 TITL Kirchenbuch
1 NOTE @N1@
0 TRLR
"""
SAMPLES = [
    (HEAD.format("UTF-8") + FAMILY).encode(),
    (HEAD.format("ANSI") + FAMILY).replace("\n", "\r\n").encode("cp1252"),
    (HEAD.format("ANSEL") + FAMILY).encode("gedcom"),
    (HEAD.format("UTF-8").replace("5.5.1", "7.0") + FAMILY).encode("utf-8-sig"),
    (HEAD.format("UNICODE") + FAMILY).encode("utf-16"),
]


def read(content):
    return read_tree(content, "a.ged", ImportReport())


def test_a_damaged_file_is_read_or_refused():
    assert len(list(results(read, mutations(SAMPLES, 500)))) > 350


def numbered(line, count):
    return "".join(line.replace("#", str(number)) for number in range(count))


LONG = {
    "spaces": lambda n: " " * 9 * n + "x\n1" + " " * 9 * n + "!\n",
    "spaces in a pointer": lambda n: "1 NOTE " + " " * 9 * n + "@a" + " " * 9 * n + "\n",
    "blank lines": lambda n: "\n" * 9 * n,
    "declarations": lambda n: "1 CHAR" + " " * 9 * n + "\n" + "1 CHAR \xe8\n" * n,
    "continuations": lambda n: "1 NOTE a\n" + "2 CONC \xe8\n" * n,
    "accents": lambda n: "1 NOTE a" + "\xe8\xf0" * 9 * n + "a\n",
    "strays": lambda n: "1 SEX M\nkeine Zeile\n" * n,
    "depth": lambda n: numbered("# _X a\n", 99) * (n // 9),
    "names": lambda n: numbered("1 NAME A# /B#/\n", n),
    "one name": lambda n: "1 NAME " + 'von "a (b /' * n + "\n",
    "spaces in a name": lambda n: "1 NAME a" + " " * 9 * n + "b\n",
    "tags in a note": lambda n: "1 NOTE " + "<a &" * 3 * n + "\n",
    "facts": lambda n: numbered("1 OCCU a#\n2 DATE 1900\n", n),
    "births": lambda n: numbered("1 BIRT\n2 PLAC a#\n", n),
    "missing pointers": lambda n: numbered("1 NOTE @X#@\n", n),
    "children": lambda n: (
        numbered("0 @C#@ INDI\n1 FAMC @F@\n", n) + "0 @F@ FAM\n1 HUSB @I@\n" + numbered("1 CHIL @C#@\n", n)
    ),
    "marriages": lambda n: (
        numbered("1 FAMS @F#@\n", n) + numbered("0 @W#@ INDI\n0 @F#@ FAM\n1 HUSB @I@\n1 WIFE @W#@\n", n)
    ),
    "weddings": lambda n: (
        "0 @W@ INDI\n" + numbered("0 @F#@ FAM\n1 HUSB @I@\n1 WIFE @W@\n1 MARR\n2 PLAC a#\n", n)
    ),
    "many families of one child": lambda n: (
        numbered("1 FAMC @F#@\n", n) + numbered("0 @W#@ INDI\n0 @F#@ FAM\n1 WIFE @W#@\n1 CHIL @I@\n", n)
    ),
}


@pytest.mark.parametrize("name", LONG)
def test_the_effort_grows_in_step_with_the_file(name):
    def make(count):
        return (HEAD.format("ANSEL") + "0 @I@ INDI\n" + LONG[name](count) + "0 TRLR\n").encode("latin-1")

    assert_grows_in_step(read, make, 100)
