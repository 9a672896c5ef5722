"""Pages of the manual as blocks, so that the in-app help shares its text."""

from collections.abc import Iterator

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from store_tui.views.blocks import Block, Facts, Heading, Note, Picture, Span
from store_tui.workspace.examples import shipped_folder


def manual_page(name: str) -> list[Block]:
    """The page `name`.md. Python examples and pictures are left out."""
    text = (shipped_folder("docs") / f"{name}.md").read_text(encoding="utf-8")
    tree = SyntaxTreeNode(MarkdownIt().enable("table").parse(text))
    return [block for node in tree.children for block in _blocks(node)]


def _blocks(node: SyntaxTreeNode) -> Iterator[Block]:
    if node.type == "heading":
        yield Heading(_text(node))
    elif node.type in ("bullet_list", "ordered_list"):
        numbered = node.type == "ordered_list"
        yield Facts([(f"{n}." if numbered else "•", _text(item)) for n, item in enumerate(node.children, 1)])
    elif node.type == "table":
        rows = [[_text(cell) for cell in row.children] for part in node.children for row in part.children]
        header, *body = rows
        yield Facts([(row[0], _joined(header[1:], row[1:])) for row in body])
    elif node.type in ("fence", "code_block"):
        if node.info != "python":
            yield Picture("", [[Span(f"  {line}")] for line in node.content.splitlines()])
    elif text := _text(node):
        yield Note(text)


def _joined(titles: list[str], cells: list[str]) -> str:
    if len(cells) == 1:
        return cells[0]
    return "; ".join(f"{title}: {cell}" for title, cell in zip(titles, cells, strict=True) if cell)


def _text(node: SyntaxTreeNode) -> str:
    if node.type in ("text", "code_inline"):
        return node.content
    if node.type == "softbreak":
        return " "
    return "" if node.type == "image" else "".join(map(_text, node.children))
