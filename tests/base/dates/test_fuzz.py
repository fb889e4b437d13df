import pytest

from familienarchiv.base.dates import ArchiveDate, read_date, read_gedcom_date, to_gedcom
from tests.base.dates.test_reader import SPELLINGS
from tests.fuzzing import assert_grows_in_step, mutations, results

SAMPLES = [text.encode() for label, texts in SPELLINGS.items() for text in (label, *texts.split("|"))]


@pytest.mark.parametrize(
    "reader", [read_date, read_gedcom_date, lambda text: read_date(text, century_start=1850)]
)
def test_a_damaged_date_is_read_or_refused(reader):
    def read(content):
        value = reader(content.decode(errors="replace"))
        assert value.label
        assert value.earliest is None or value.latest is None or value.earliest <= value.latest
        assert ArchiveDate.stored(value.date, value.precision, value.end, value.detail) == value
        return [to_gedcom(value, version=version) for version in ("5.5.1", "7")]

    assert len(list(results(read, mutations(SAMPLES, 1500)))) > 300


@pytest.mark.parametrize(
    "part", ["1", "1.", "(", "[1]", "a ", "Mai, ", "1-", "„", " („", "o.", ". ", "1/2 ", "INT ("]
)
@pytest.mark.parametrize("count", [2, 9, 1000])
def test_the_effort_grows_in_step_with_the_text(part, count):
    def read(text):
        read.calls = getattr(read, "calls", 0) + 1  # A new text each time, past the reader's memory.
        read_date(f"{text}x{read.calls}")

    assert_grows_in_step(read, lambda times: part * (times // len(part) or 1), count)
