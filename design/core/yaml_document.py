"""A study's text as plain values, by the rules of YAML 1.2, with the line of every key."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ruamel.yaml import YAML, MappingNode, Node, ScalarNode, SequenceNode
from ruamel.yaml.error import MarkedYAMLError, YAMLError

from heatmain.design.core.errors import InputError

type KeyPath = tuple[str, ...]

MAX_VALUES = 200_000
MAX_DEPTH = 20
_PLAIN_TAGS = re.compile(r"tag:yaml\.org,2002:(str|int|float|bool|null|map|seq|merge|timestamp|value)")
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)(e[-+]?[0-9]+)?")
_WORDS: dict[str, Any] = {"": None, "~": None, "null": None, "true": True, "false": False}


class LineError(InputError):
    """A fault in the text itself."""

    def __init__(self, line: int, problem: str, mend: str, path: KeyPath = ()) -> None:
        super().__init__(problem, key=".".join(path), mend=mend)
        self.line = line


@dataclass
class Document:
    """Keys and words are in lower case, but for the names of variants, which stay as they were typed."""

    content: Any = None
    lines: dict[str, int] = field(default_factory=dict)  # by dotted key
    doubtful_commas: dict[str, str] = field(default_factory=dict)  # lists such as [1,5], by dotted key
    blanks: list[KeyPath] = field(default_factory=list)  # keys with nothing after the colon, not even null
    _values: int = 0

    def line_of(self, key: str) -> int | None:
        """The line of a dotted key or, if it was not typed, of the nearest key that holds it."""
        while key and key not in self.lines:
            key = key.rpartition(".")[0]
        return self.lines.get(key)

    def _value(self, node: Node, path: KeyPath, depth: int) -> Any:
        self._values += 1
        if self._values > MAX_VALUES or depth > MAX_DEPTH:
            problem = f"A study may hold {MAX_VALUES:,} values, nested {MAX_DEPTH} deep; this one has more."
            raise LineError(_line(node), problem, "Look for an alias (*name) that repeats itself.")
        if not _PLAIN_TAGS.fullmatch(str(node.tag)):
            raise LineError(_line(node), "A study has no tags.", "Remove the ! or quote the text.", path)
        if isinstance(node, MappingNode):
            return self._mapping(node, path, depth)
        if isinstance(node, SequenceNode):
            self._note_commas(node, path)
            return [self._value(item, path, depth + 1) for item in node.value]
        return _scalar(node)

    def _mapping(self, node: MappingNode, path: KeyPath, depth: int) -> dict[str, Any]:
        inherited: dict[str, Any] = {}
        own: dict[str, Any] = {}
        lines: dict[str, int] = {}
        for (_, value), (following, _) in pairwise(node.value):
            if pair := _joined_by_comma(value, following):
                raise LineError(_line(value), f"{pair} has a decimal comma.", _with_point(pair), path)
        for key_node, value in node.value:
            key = _key(key_node, path)
            if key in lines:
                problem = f"This key is given twice; the first is on line {lines[key]}."
                raise LineError(_line(key_node), problem, "Keep one.", (*path, key))
            lines[key] = _line(key_node)
            if key == "<<" and isinstance(value, MappingNode):
                inherited = self._value(value, path, depth + 1)
            else:
                self.lines.setdefault(".".join((*path, key)), lines[key])
                own[key] = self._value(value, (*path, key), depth + 1)
                if own[key] is None and not value.value:
                    self.blanks.append((*path, key))
        return inherited | own

    def _note_commas(self, node: SequenceNode, path: KeyPath) -> None:
        pairs = [_joined_by_comma(*neighbours) for neighbours in pairwise(node.value)]
        joined = [pair for pair in pairs if pair]
        # [8,20,50] is plainly a list. [1,5], [0,04, 0,05] and [1,05,2] are not.
        if joined and (len(pairs) == 1 or not all(pairs) or any(re.search(",0[0-9]", p) for p in joined)):
            self.doubtful_commas[".".join(path)] = joined[0]


def parse(text: str) -> Document:
    text = text.replace("\N{NO-BREAK SPACE}", " ")
    try:
        root = YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        raise _syntax_error(error, text) from None
    except (YAMLError, RecursionError, AssertionError):
        raise LineError(1, "This is not YAML text.", "Save the study as plain text.") from None
    document = Document()
    document.content = None if root is None else document._value(root, (), 0)
    return document


def _syntax_error(error: MarkedYAMLError, text: str) -> LineError:
    mark = error.problem_mark or error.context_mark
    if "\t" in "".join(text.splitlines()[mark.line : mark.line + 1]):
        return LineError(mark.line + 1, "YAML allows no tab here.", "Use spaces.")
    problem = " ".join(filter(None, [error.context, error.problem]))
    mend = "Check the indentation, the brackets, and the space after each colon."
    return LineError(mark.line + 1, f"This is not valid YAML: {problem}.", mend)


def _line(node: Node) -> int:
    return int(node.start_mark.line) + 1


def _key(node: Node, path: KeyPath) -> str:
    if not isinstance(node, ScalarNode):
        raise LineError(_line(node), "A key must be a word.", "Remove the brackets round it.", path)
    return str(node.value) if path[1:] == ("variants",) else node.value.strip().lower()


def _scalar(node: Any) -> Any:
    text = node.value.strip().lower().replace("\N{MINUS SIGN}", "-")
    if _INTEGER.fullmatch(text):
        return int(text)
    if _FLOAT.fullmatch(text):
        return float(text)
    return _WORDS.get(text, text) if text or not node.style else text


def _joined_by_comma(left: Node, right: Node) -> str:
    """The text `0,04` if that is how two neighbours inside brackets were typed."""
    if not all(isinstance(node, ScalarNode) and not node.style for node in (left, right)):
        return ""
    pair = f"{left.value},{right.value}"
    touching = right.start_mark.index == left.end_mark.index + 1
    return pair if touching and re.fullmatch(r"[-+−]?[0-9]+,[0-9]+([eE][-+]?[0-9]+)?", pair) else ""


def _with_point(number: str) -> str:
    return f"Write {number.replace(',', '.')}."


def as_mapping(content: Any) -> dict[str, Any]:
    if content is not None and not isinstance(content, dict):
        found = "a list" if isinstance(content, list) else "a single value"
        raise InputError(
            f"This must hold keys, not {found}.", mend="Write each as `key: value`, with no dash."
        )
    return content or {}
