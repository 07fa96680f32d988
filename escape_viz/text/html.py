"""The pieces from which all of the page's HTML is made. Each escapes the text that it is given.

Only `Markup`, which these functions return, and the library's drawings are taken as HTML. An
f-string turns either back into text, so put pieces together with `join`, `fill` or `+`.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from markupsafe import Markup, escape

from escape_core.catalogue.lookup import as_pattern, pattern_svg

Content: TypeAlias = str | int | Iterable["Content"] | None
"""Text, HTML or a number, or any nesting of them. None is nothing."""
_VOID = ("br", "img", "input")


def join(*parts: Content, by: str = "") -> Markup:
    """The parts one after another, with `by` between those that are not empty.

    >>> join("<a>", None, [bold(1), "", "&"], by=" ")
    Markup('&lt;a&gt; <b>1</b> &amp;')
    """
    return Markup(_written(parts, escape(by) if by else ""))


def _written(content: Content, by: str = "") -> str:
    """Escape and flatten. It works on plain strings, as a menu has thousands of pieces."""
    if isinstance(content, Markup):
        return content
    if isinstance(content, str) or not isinstance(content, Iterable):
        return "" if content is None else escape(content)
    return str.join(by, filter(None, [_written(part, by) for part in content]))


def fill(template: str, *values: object) -> Markup:
    """`str.format` for a template of our own HTML. The values are escaped.

    >>> fill("<b>{:,}</b> in {}", 1000, "<file>")
    Markup('<b>1,000</b> in &lt;file&gt;')
    """
    return Markup(template).format(*values)


def tag(name: str, /, *content: Content, **attributes: object) -> Markup:
    """An element. Its classes follow its name, after dots, and `_` in an attribute stands for `-`.

    Attributes that are None or empty are left out, as are those that are False, except ARIA's.

    >>> tag("p.note.wide", "a<b", title='"', data_stay=True, hidden=False, aria_pressed=False)
    Markup('<p class="note wide" title="&#34;" data-stay aria-pressed="false">a&lt;b</p>')
    """
    name, *classes = filter(None, name.split("."))
    opening = name
    for key, value in {"class": " ".join(classes), **attributes}.items():
        if isinstance(value, bool) and key.startswith("aria"):
            value = str(value).lower()
        if value is not None and value is not False and value != "":
            opening += (
                " " + key.replace("_", "-") + ("" if value is True else f'="{escape(value)}"')
            )
    return Markup(f"<{opening}>" if name in _VOID else f"<{opening}>{_written(content)}</{name}>")


def bold(*content: Content) -> Markup:
    return tag("b", *content)


def small(*content: Content) -> Markup:
    return tag("small", *content)


def note(*content: Content) -> Markup:
    return tag("p.note", *content)


def button(
    action: str, *content: Content, kind: str = "link", pressed: bool | None = None, **more: object
) -> Markup:
    """A button that sends `action` to the `Clickable` that shows it. `kind` holds its classes."""
    return tag(f"button.{kind}", *content, data_action=action, aria_pressed=pressed, **more)


def switch(
    verb: str, options: Mapping[Any, Content], chosen: object, kind: str = "switch", label: str = ""
) -> Markup:
    """A row of buttons that each send `verb:KEY`, with the chosen one pressed."""
    buttons = (button(f"{verb}:{k}", c, kind="", pressed=k == chosen) for k, c in options.items())
    return tag(f"div.{kind}", buttons, role="group" if label else None, aria_label=label)


def folded(title: str, *content: Content, **summary: object) -> Markup:
    """Content that is hidden until its title is clicked."""
    return tag("details.more", tag("summary", title, **summary), *content)


def menu(summary: Markup, *content: Content, kind: str = "", **sheet: object) -> Markup:
    """A `<summary>` that opens a sheet over the page."""
    return tag(f"details.menu.{kind}", summary, tag("div.sheet", *content, **sheet))


def notice(text: Content, *buttons: Content, kind: str = "", role: str = "status") -> Markup:
    """A banner under the header. Its styles are in header.css."""
    return tag(f"div.notice.{kind}", tag("span", text, role=role), *buttons)


def table(header: Sequence[Content], sides: str, rows: Iterable[Sequence[Content]]) -> Markup:
    """A short table. `sides` has < for each column of words and > for each one of numbers."""

    def line(name: str, cells: Sequence[Content]) -> Markup:
        pairs = zip(sides, cells, strict=True)
        return tag("tr", (tag(f"{name}.number" if s == ">" else name, cell) for s, cell in pairs))

    return tag("table.plain", line("th", header), (line("td", row) for row in rows))


def pattern_label(
    pattern_id: str, size: int = 22, *, plural: bool = False, with_id: bool = False
) -> Markup:
    """A pattern's drawing and name, to set in a sentence or a table."""
    name = as_pattern(pattern_id).name + ("s" if plural else "")
    parts = pattern_svg(pattern_id, size=size), name, small(pattern_id) if with_id else ""
    return tag("span.named", join(parts, by=" "))


def drawings(pattern_ids: Iterable[str], size: int = 22, by: str = "") -> Markup:
    """The drawings of several patterns, side by side."""
    return join((pattern_svg(id_, size=size) for id_ in pattern_ids), by=by)
