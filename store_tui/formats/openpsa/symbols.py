"""The definitions of a model, and which of them a name means."""

from collections.abc import Iterator

from store_tui.core.errors import suggestion
from store_tui.formats.openpsa.elements import CONTAINERS, Element

EVENT_TYPES = ("gate", "basic-event", "house-event")

_DATA = ("define-basic-event", "define-house-event", "define-parameter")
_IN_TREE = (*_DATA, "define-gate", "define-CCF-group", "define-component")
_ALLOWED_IN = {
    "opsa-mef": (*_IN_TREE[:-1], "define-fault-tree", "model-data"),
    "model-data": _DATA,
    **dict.fromkeys(CONTAINERS, _IN_TREE),
}
# By a word of the tag.
_UNSUPPORTED = {
    "event-tree": "event trees are not supported",
    "initiating-event": "initiating events belong to event trees, which are not supported",
    "functional-event": "functional events belong to event trees, which are not supported",
    "rule": "rules belong to event trees, which are not supported",
    "consequence": "consequences belong to event trees, which are not supported",
    "alignment": "alignments and mission phases are not supported",
    "substitution": "substitutions (delete terms, recovery rules, exchange events) are not supported",
    "extern": "external libraries and functions are never run",
    "include": "included files are not followed; give all the files of the model together",
}


def refusal(element: Element, role: str) -> Exception:
    """The error for an element that cannot serve as `role`."""
    reason = next((reason for word, reason in _UNSUPPORTED.items() if word in element.tag), None)
    return element.error(f"<{element.tag}>: {reason}" if reason else f"<{element.tag}> is not {role}")


class Symbols:
    """Every definition by type and identifier: a public one's name, or a private one's full path."""

    def __init__(self) -> None:
        self.defined: dict[str, dict[str, Element]] = {
            kind: {} for kind in (*EVENT_TYPES, "parameter", "CCF-group")
        }
        self.trees: list[str] = []
        self._by_path: dict[tuple[str, str], str] = {}

    def collect(self, root: Element) -> None:
        pending = [(root, child, False) for child in reversed(root.content())]
        while pending:
            parent, element, inherited = pending.pop()
            if element.tag not in _ALLOWED_IN[parent.tag]:
                raise refusal(element, f"allowed in <{parent.tag}>")
            private = _is_private(element, inherited)
            if element.tag in _ALLOWED_IN:
                pending.extend((element, child, private) for child in reversed(element.content()))
            else:
                self._define(element.tag.removeprefix("define-"), element, private)
            if element.tag == "define-fault-tree":
                self.trees.append(element.required("name"))
            elif element.tag == "define-CCF-group":
                for member in members_of(element):
                    self._define("basic-event", member, private)

    def _define(self, kind: str, element: Element, private: bool) -> None:
        name = element.required("name")
        identifier = element.scope + name if private else name
        for rival in EVENT_TYPES if kind in EVENT_TYPES else (kind,):
            earlier = self._by_path.get((rival, element.scope + name), identifier)
            if first := self.defined[rival].get(identifier) or self.defined[rival].get(earlier):
                raise element.error(f"{name!r} is already defined, in {first.place}")
        self.defined[kind][identifier] = element
        self._by_path[kind, element.scope + name] = identifier

    def resolve(self, reference: Element, kinds: tuple[str, ...]) -> str:
        """The identifier of what `reference` names: its own container's, a public one, or an outer one."""
        name = reference.required("name")
        for path in _paths(reference.scope, name):
            for kind in kinds:
                if path is None and name in self.defined[kind]:
                    return name
                if path is not None and (identifier := self._by_path.get((kind, path))):
                    return identifier
        wanted = kinds[0].replace("-", " ") if len(kinds) == 1 else "event"
        if other := next((kind for kind, known in self.defined.items() if name in known), None):
            raise reference.error(f"{name!r} is a {other.replace('-', ' ')}, not the {wanted} wanted here")
        hint = suggestion(name, (known for kind in kinds for known in self.defined[kind]))
        raise reference.error(f"the {wanted} {name!r} is not defined in the files given{hint}")


def _paths(scope: str, name: str) -> Iterator[str | None]:
    """Where to look for a name, in order; None stands for the public names."""
    yield scope + name
    yield None
    while scope:
        scope = scope[: scope.rfind(".", 0, -1) + 1]
        yield scope + name


def _is_private(element: Element, inherited: bool) -> bool:
    role = element.attributes.get("role")
    if role not in (None, "private", "public"):
        raise element.error(f"the role must be private or public, not {role!r}")
    return inherited if role is None else role == "private"


def members_of(group: Element) -> list[Element]:
    members = [member for child in group.children if child.tag == "members" for member in child.children]
    for member in members:
        if member.tag != "basic-event":
            raise refusal(member, "a basic event, which every member of a group must be")
    return members
