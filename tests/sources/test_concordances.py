import pytest

from cyclework.errors import SourceError
from cyclework.sources.concordances import read_concordance


def read(tmp_path, text, exceptions="other"):
    (tmp_path / "mine.csv").write_text(text, encoding="utf-8")
    return read_concordance(tmp_path / "mine.csv", exceptions)


def test_a_spreadsheet_export_keeps_its_codes_as_text(tmp_path):
    text = '\ufeff# mine\nindustry,code\n"Oil, gas", 0211\n\nNA,22\n'
    assert read(tmp_path, text).to_dict() == {"0211": "Oil, gas", "22": "NA"}


def test_exceptions_move_a_code_only_when_asked_for(tmp_path):
    text = "code,industry,other\n1,A,\n2,A,B\n3,B\n"
    assert list(read(tmp_path, text)) == ["A", "B", "B"]
    assert list(read(tmp_path, text, exceptions=None)) == ["A", "A", "B"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("code,sector\n1,A\n", "needs a header with .industry."),
        ("code,industry\n", "needs a header"),
        ("code,industry\n1,A\n1,B\n", "lists 1 more than once"),
        ("code,industry\n1,\n", "lacks its code or industry"),
        ("code,industry\n1,Oil, gas\n", "double quotes"),
        ("code,industry,other\n1,A,\n2,A,Typo\n", "adds or empties the industry Typo"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, text, message):
    with pytest.raises(SourceError, match=f"mine.csv.*{message}"):
        read(tmp_path, text)


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(SourceError, match=r"absent\.csv"):
        read_concordance(tmp_path / "absent.csv")


def test_titles_and_notes_are_not_codes(tmp_path):
    text = "My industries\n\nCode;Industry\n1;Oil and gas\n2;B\n\nMade in May; 2024\nSource: BEA\n"
    assert read(tmp_path, text).to_dict() == {"1": "Oil and gas", "2": "B"}


def test_two_spellings_do_not_make_two_industries(tmp_path):
    with pytest.raises(SourceError, match=r"both 'Mining' and 'mining\.'"):
        read(tmp_path, "code,industry\n1,Mining\n2,mining.\n")
