"""JSON whose text can be stored."""

import json
import re
from pathlib import Path
from typing import Any

from orchestration.errors import InputError

_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")


def parse_json(path: Path, text: str) -> Any:
    try:
        document = json.loads(text)
        if _SURROGATE.search(text):
            # Python reads half of an escaped character, but no table can hold it.
            json.dumps(document, ensure_ascii=False).encode()
    except (ValueError, RecursionError) as error:
        problem = f"this JSON is damaged ({error})"
        raise InputError.at(path, problem, "Download or export it again.") from None
    return document
