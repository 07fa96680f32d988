"""Short tables in the page's style."""

from collections.abc import Iterable, Sequence

from escape_core.catalogue.drawing import Html
from escape_viz.ui.components import markup


def plain_table(header: Sequence[str], sides: str, rows: Iterable[Sequence[str]]) -> Html:
    """`sides` has < for a column of words and > for one of numbers. Only `Html` is markup."""
    classes = [' class="number"' if side == ">" else "" for side in sides]

    def line(tag: str, cells: Sequence[str]) -> str:
        pairs = zip(classes, cells, strict=True)
        return f"<tr>{''.join(f'<{tag}{kind}>{markup(cell)}</{tag}>' for kind, cell in pairs)}</tr>"

    body = "".join(line("td", row) for row in rows)
    return Html(f'<table class="plain">{line("th", header)}{body}</table>')
