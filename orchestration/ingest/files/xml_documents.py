"""XML without entities and within the limits. Nothing that a document names is ever opened."""

from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from orchestration.errors import InputError
from orchestration.ingest.files import limits
from orchestration.ingest.files.text import decode_text


class _Depth:
    """A parser's target that counts levels and keeps nothing."""

    def __init__(self, path: Path) -> None:
        self.path, self.depth = path, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.depth += 1
        if self.depth > limits.MAX_XML_DEPTH:
            problem = f"this XML is nested deeper than the limit of {limits.MAX_XML_DEPTH} levels"
            raise InputError.at(self.path, problem, "Check that it is the right file.")

    def end(self, tag: str) -> None:
        self.depth -= 1


class _Tree(_Depth):
    """A parser's target that builds the elements, without their namespaces."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.builder = TreeBuilder()
        self.data = self.builder.data

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        super().start(tag, attributes)
        self.builder.start(tag.rpartition("}")[2], attributes)

    def end(self, tag: str) -> None:
        super().end(tag)
        self.builder.end(tag.rpartition("}")[2])


def is_xml(data: bytes) -> bool:
    return data[:400].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")


def require_safe_xml(path: Path, data: bytes) -> None:
    """Refuse entities, broken XML and deep nesting, before another library gets the bytes."""
    _feed(path, data, _Depth(path))


def parse_xml(path: Path, data: bytes) -> Element:
    """The root, without namespaces: they differ from one version of a schema to the next."""
    tree = _Tree(path)
    _feed(path, data, tree)
    return tree.builder.close()


def _feed(path: Path, data: bytes, target: Any) -> None:
    parser = DefusedXMLParser(target=target)
    try:
        parser.feed(decode_text(path, data)[0].lstrip())
        parser.close()
    except ParseError as error:
        problem = f"this XML is broken or cut short ({error})"
        raise InputError.at(path, problem, "Download or export it again.") from None
    except DefusedXmlException:
        raise InputError.at(path, "this XML declares entities", "Remove its DOCTYPE.") from None
