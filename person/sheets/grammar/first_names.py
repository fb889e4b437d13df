"""First names that are usual in German families of the last three centuries.

They settle what a comma means, and which of two parents is the mother. A name that is missing here is still a
name, and nobody's sex is stored on the strength of this list alone.
"""

import re
from functools import lru_cache

from familienarchiv.base.text import match_words

_FEMALE = """
    Ada Adele Adelgunde Adelheid Adolfine Agathe Agnes Albertine Alexandra Alice Aline Alma Almut Aloisia
    Alwine Amalia Amalie Amanda Andrea Anette Angela Angelika Anita Anja Anke Ann Anna Anne Änne Annegret
    Anneli Anneliese Annelore Annemarie Annette Anni Annie Anny Antje Antoinette Antonia Antonie Apollonia
    Astrid Augusta Auguste Babette Barbara Bärbchen Bärbel Beate Beatrix Benedikta Bernhardine Berta Bettina
    Betty Bianca Birgit Brigitta Brigitte Britta Brunhilde Cäcilia Cäcilie Carla Carola Charlotte Christa
    Christel Christiane Christina Christine Cilli Claire Clara Claudia Clementine Constanze Cordula Corinna
    Cornelia Crescentia Dagmar Daniela Diana Dina Dora Doris Dorothea Dorothee Dorothy Dörte Edda Edelgard
    Edeltraud Edith Eleonore Elfi Elfriede Elisa Elisabeth Elise Eliza Elizabeth Elke Ella Ellen Elli Elly
    Elsa Elsbeth Else Elvira Emilia Emilie Emily Emma Emmi Emmy Erika Erna Ernestine Esther Eugenie Eva Evchen
    Evelyn Evi Fanny Felicitas Fine Flora Franziska Frauke Frida Frieda Friederike Gabi Gabriele Genoveva
    Georgine Gerda Gerlinde Gertie Gertraud Gertrud Gertrude Gerty Gesa Gesche Gesine Gisela Greta Gretchen
    Grete Gretel Gudrun Gunda Gundi Gustel Hanna Hannah Hanne Hanneli Hannelore Hanni Hedi Hedwig Heide
    Heidemarie Heidi Heidrun Heike Helen Helena Helene Helga Hella Helma Henni Henny Henriette Hermine Herta
    Hilda Hilde Hildegard Hiltrud Hulda Ida Ilka Ilona Ilsabe Ilse Ina Ines Inga Inge Ingeborg Ingrid Irene
    Iris Irma Irmgard Irmtraud Isabel Isabella Isolde Jakobine Jana Jane Janina Jeanne Jenny Jette Johanna
    Johanne Josefa Josefine Judith Julia Juliane Julie Jutta Karin Karolina Karoline Käte Katharina Katharine
    Käthchen Käthe Katherine Kathi Katja Katrin Kerstin Kirsten Kreszenz Kunigunde Laura Lea Lena Lenchen Lene
    Leni Leonie Leonore Leopoldine Lidia Liesbeth Lieschen Liese Liesel Lieselotte Liesl Lili Lilli Lilly Lina
    Linda Lisa Lisbeth Liselotte Lisette Lore Lottchen Lotte Lotti Lou Louisa Louise Lucia Lucie Ludmilla
    Luisa Luise Luzie Lydia Magda Magdalena Magdalene Maja Malchen Manuela Maren Marga Margaret Margareta
    Margarete Margit Margot Margret Maria Marianne Marie Mariechen Marion Marlene Marlies Marta Martina Mary
    Mathilde Mechthild Melanie Meta Metta Mia Michaela Mieze Mimi Mina Minchen Minna Miriam Mirjam Mizzi Moni
    Monika Nadine Nanni Natalie Nelly Nicole Nina Nora Olga Ottilie Paula Pauline Petra Philippine Philomena
    Pia Rahel Rebekka Regina Regine Renate Resi Ricarda Rieke Rita Rosa Rosalia Rosalie Röschen Rose Rosel
    Rosemarie Rosi Rosina Rosine Roswitha Ruth Sabina Sabine Sandra Sara Sarah Selma Senta Sibylle Sidonie
    Sieglinde Sigrid Silke Silvia Simone Sofia Sofie Sonja Stefanie Susan Susanna Susanne Susi Sylvia Tanja
    Thea Thekla Theodora Theresa Therese Theresia Tilde Tilly Tina Traudel Traute Trina Trudchen Trude Trudi
    Ulla Ulrike Ursel Ursula Uschi Uta Ute Valerie Vally Vera Verena Veronika Viktoria Walburga Wally Waltraud
    Waltraut Wanda Wiebke Wilhelmina Wilhelmine Wilma Yvonne Zenzi Zita
"""
_MALE = """
    Abraham Achim Adalbert Adam Adolf Adrian Alban Albert Albin Albrecht Alex Alexander Alfons Alfred Alois
    Alwin Ambros Andi Andreas Anselm Anton Armin Arnd Arndt Arno Arnold Artur August Augustin Axel Balthasar
    Bartholomäus Benedikt Benjamin Benno Bernard Bernd Bernhard Bert Berthold Bertram Bodo Boris Bruno
    Burkhard Charles Christian Christof Christoffer Clemens Cord Cornelius Daniel David Detlef Detlev Diedrich
    Dieter Dietmar Dietrich Dirk Dominik Eberhard Eckart Eckhard Edgar Edmund Eduard Edward Edwin Egbert Egon
    Ehrenfried Elias Elmar Emanuel Emil Engelbert Erhard Erich Erik Ernst Erwin Eugen Ewald Fabian Fedor Felix
    Ferdinand Fidelis Florian Frank Franz Fred Frederick Fridolin Friedemann Friedhelm Friedrich Fritz
    Fritzchen Gabriel Gebhard Georg George Gerald Gerd Gerhard Gerhart Gernot Gero Gerold Gerrit Gert
    Gottfried Gotthard Gotthelf Gotthilf Gotthold Gottlieb Gottlob Götz Gregor Guido Günter Gustaf Gustav
    Gustl Hannes Hanns Hans Hänschen Hansi Harald Harm Harry Hartmut Hartwig Hasso Heiko Hein Heiner Heini
    Heino Heinrich Heinz Hellmut Helmut Hendrik Henning Henri Henry Herbert Heribert Herman Hermann Hieronymus
    Hilmar Hinrich Holger Horst Hubert Hubertus Hugo Ignaz Immanuel Ingo Isaak Isidor Ivan Jacob Jacques James
    Jan Jean Jens Joachim Jobst Jochen Johan Johann Johannes John Jonas Jonathan Jörg Jörn José Josef Jost
    Julian Julius Jupp Jürgen Justus Kai Kalle Karl Karlchen Karlheinz Karsten Kasimir Kaspar Kilian Klaus
    Knut Konrad Konstantin Korbinian Kuno Kurt Lambert Lars Leberecht Leo Leon Leonhard Leopold Lorenz Lothar
    Louis Ludger Ludolf Ludwig Lukas Lutz Magnus Manfred Manuel Marcel Mario Mark Markus Martin Mathias
    Matthäus Matthias Max Maximilian Meinhard Melchior Michael Michel Moritz Moses Nathan Nepomuk Niklas
    Nikolaus Nils Norbert Olaf Oliver Ortwin Oskar Oswald Otmar Ottmar Otto Ottokar Patrick Paul Peter Philip
    Philipp Pierre Pius Poldi Raimund Rainer Ralf Raphael Reiner Reinhard Reinhold Richard Robert Roland Rolf
    Roman Rudi Rüdiger Rudolf Rupert Salomon Samuel Schorsch Sebastian Sepp Severin Siegbert Siegfried
    Siegmund Sigmund Simon Stanislaus Stefan Steffen Sven Theo Theobald Theodor Theophil Thilo Thomas Tim Timo
    Tobias Tom Torsten Traugott Udo Ulf Ulrich Urban Uwe Valentin Veit Viktor Vincent Vinzenz Volker Volkmar
    Waldemar Walter Wendelin Wenzel Werner Wilfried Wilhelm Willi William Willibald Willy Winfried Wolf
    Wolfgang Wolfi Wolfram Xaver Zacharias
"""
_INITIALS = re.compile(
    r"(?:[^\W\d_]\.-?){1,4}|(?:Joh|Wilh|Friedr|Heinr|Chr|Christ|Th|Ph|Fr|Elis|Kath|Marg)\."
)


def _spelling(word: str) -> str:
    """The same for Carl and Karl, Joseph and Josef, Martha and Marta."""
    return "".join(match_words(word)).replace("ph", "f").replace("th", "t").replace("c", "k")


_SEXES = {_spelling(word): sex for sex, words in (("F", _FEMALE), ("M", _MALE)) for word in words.split()}


@lru_cache(maxsize=2**14)
def usual_sex(word: str) -> str:
    """ "F" or "M" for a usual first name, else nothing. "Hans-Peter" is one; "Andreas-Salomé" is not."""
    sexes = [_SEXES.get(_spelling(half), "") for half in word.split("-")]
    return sexes[0] if all(sexes) else ""


def is_first_name(word: str) -> bool:
    return bool(usual_sex(word) or _INITIALS.fullmatch(word))
