import pytest

from godelpy.data.decoding import decode


@pytest.mark.parametrize("text", ["Kölsch;2,50 €\r\n", "北京,一\n上海,2\n", "a", ""])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_with_and_without_a_mark(text, mark, encoding):
    assert decode((mark + text).encode(encoding)) == (text, False)


def test_utf_32_is_not_taken_for_utf_16():
    assert decode("Gödel".encode("utf-32")) == ("Gödel", False)


def test_windows_1252_is_a_guess():
    assert decode(b"K\xf6lsch \x80") == ("Kölsch €", True)


def test_undefined_bytes_of_windows_1252_are_kept():
    assert decode(b"\x81\x8d\x8f\x90\x9d") == ("\x81\x8d\x8f\x90\x9d", True)


def test_a_stray_zero_byte_is_not_utf_16():
    text = "MODULE Main.\nPREDICATE P : Integer.\nP(1).\0"
    assert decode(text.encode()) == (text, False)
