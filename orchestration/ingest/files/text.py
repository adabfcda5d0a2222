"""Bytes to text, whatever the editor or spreadsheet that saved them."""

import codecs
import re
from pathlib import Path

from orchestration.errors import InputError
from orchestration.ingest.files.limits import MAX_FILE_BYTES, size_in_words
from orchestration.ingest.notes import Notes
from orchestration.ingest.wording import did_you_mean

_WESTERN_CODE_PAGE = "Windows-1252"

# UTF-32 comes first: its mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Accented letters and signs in UTF-8. Read as Windows-1252 they spell nothing, such as `Ã¶`.
_UTF_8_LETTER = re.compile(rb"\xc3[\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
_OTHER_KINDS = {
    b"\x1f\x8b": "a gzip archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"%PDF-": "a PDF",
    b"version https://git-lfs": "a Git LFS pointer, not the file that it stands for",
}


def require_file(path: Path, max_bytes: int = MAX_FILE_BYTES) -> None:
    """Refuse a path that is not a readable file of a sane size."""
    try:
        if path.is_dir():
            raise InputError.at(path, "this is a folder", "Name a file.")
        if not path.is_file():
            beside = [file.name for file in path.parent.glob("*")]
            cure = f"{did_you_mean(path.name, beside)}Create it or correct the path."
            raise InputError.at(path, "there is no such file", cure)
        if path.stat().st_size > max_bytes:
            problem = f"the file is larger than the limit of {size_in_words(max_bytes)}"
            raise InputError.at(path, problem, "Check that it is the right file, or split it.")
        path.open("rb").close()
    except OSError as error:
        cure = "Close any program that holds it, and check its permissions."
        raise InputError.at(path, f"the file cannot be opened ({error.strerror})", cure) from None


def read_text(path: Path, max_bytes: int = MAX_FILE_BYTES) -> tuple[str, str]:
    """The text and its encoding. Unmarked text that is not Unicode is taken as Windows-1252."""
    require_file(path, max_bytes)
    return decode_text(path, path.read_bytes())


def decode_text(path: Path, data: bytes) -> tuple[str, str]:
    """As `read_text`, for bytes that were read already."""
    for start, kind in _OTHER_KINDS.items():
        if data.startswith(start):
            raise InputError.at(path, f"this is {kind}", "Give the data as a plain file or a zip.")
    for encoding in _encodings_to_try(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError as error:
            if encoding == "utf-8" and _UTF_8_LETTER.search(data):
                problem = "the file is UTF-8, but a character of this row is in another encoding"
                row = data.count(b"\n", 0, error.start) + 1
                raise InputError.at(path, problem, "Type it again.", row=row) from None
            continue
        if "\0" not in text:
            # Joined files carry marks in the middle, and DOS programs end with Ctrl-Z.
            return text.replace("\ufeff", "").rstrip("\x1a"), encoding
    why = ": it holds null bytes" if b"\0" in data else ""
    problem = f"this is not text in an encoding that we know{why}"
    raise InputError.at(path, problem, "Save it as UTF-8.")


def note_encoding(path: Path, encoding: str, notes: Notes) -> None:
    """Record the encoding where it was a guess."""
    if encoding == _WESTERN_CODE_PAGE:
        message = (
            f"{path.name} is not Unicode and was read as {encoding}. If its accented letters "
            "look wrong, save it as UTF-8."
        )
        notes.add("assumed", f"Encoding of {path.name}", message)


def _encodings_to_try(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if data[1:2] == b"\0":
        return ("utf-16-le",)
    if data[:1] == b"\0":
        return ("utf-16-be",)
    return ("utf-8", _WESTERN_CODE_PAGE)
