"""The whole dashboard: the header, and the view on show. It is the same in a notebook."""

from collections.abc import Hashable, Iterable

import panel as pn

from escape_core import InputError, Pattern, as_pattern, pattern_svg
from escape_core.catalogue.collection import PatternLike
from escape_viz.app.store import Store
from escape_viz.text import html
from escape_viz.ui import components
from escape_viz.ui.internals import ColourBarRepair
from escape_viz.ui.styles import apply_styles
from escape_viz.views.explore.sketch.pad import lettered, read, written
from escape_viz.views.export import ExportMenu
from escape_viz.views.filter import FilterControl
from escape_viz.views.filter_notices import FilterNotices
from escape_viz.views.graph_bar import GraphBar
from escape_viz.views.notices import Notices
from escape_viz.views.reading import ReadingOptions
from escape_viz.views.registry import VIEWS
from escape_viz.views.status import JobStatus
from escape_viz.views.upload import Uploader


class Dashboard(components.Component):
    """The header and the views. It displays itself as the last line of a notebook cell."""

    def __init__(self, store: Store, *, height: str = "100dvh") -> None:
        super().__init__()
        self._store = store
        self._views: dict[str, pn.viewable.Viewable] = {}
        sheets = [components.style_sheet("header")]
        self._tabs = components.Clickable(self._open, "header", css_classes=["tab-bar"])
        logo = html.join(pattern_svg("5-18", size=26, mark=(0,)), html.tag("span", "escape-viz"))
        brand = components.Text(
            logo, "brand", sizing_mode=None, css_classes=["brand-bar"], stylesheets=sheets
        )
        reading, filtering = ReadingOptions(store), FilterControl(store)
        self._content = pn.Column(sizing_mode="stretch_both", css_classes=["content"])
        jobs = (store.restoring, store.loading, store.counting, store.counting_others)
        self._root = pn.Column(
            components.row(
                brand, self._tabs, Uploader(store), ExportMenu(store), css_classes=["top-bar"]
            ),
            components.row(
                GraphBar(store, reading.open, filtering.toggle),
                *map(JobStatus, jobs),
                css_classes=["sub-bar"],
            ),
            Notices(store, reading.open_refused),
            FilterNotices(store, filtering),
            reading,
            filtering,
            self._content,
            ColourBarRepair(),
            sizing_mode="stretch_both",
            css_classes=["page"],
            styles={"height": height, "--page-height": height, "flex": "none"},
        )
        apply_styles(self._root)
        store.param.watch(self._show_view, "view")
        self._show_view()

    @property
    def selection(self) -> list[Hashable]:
        """The labels of the vertices selected in Explore. Set it to select them there."""
        graph = self._store.graph
        return [] if graph is None else [graph.labels[v] for v in self._store.selection]

    @selection.setter
    def selection(self, labels: Iterable[Hashable]) -> None:
        graph = self._store.graph
        if graph is None:
            raise InputError("There is no graph to select from, only a saved census or nothing.")
        if isinstance(labels, str):
            labels = [labels]
        self._store.selection = tuple(dict.fromkeys(graph.index_of(label) for label in labels))

    @property
    def pattern(self) -> Pattern | None:
        """The pattern in Explore's sketch, or None. Set it to any pattern to show that there.

        Reading it raises `InputError` while the sketch's text has a mistake.
        """
        return read(self._store.pattern or "")

    @pattern.setter
    def pattern(self, pattern: PatternLike | None) -> None:
        if pattern is None:
            self._store.pattern = None
        else:
            self._store.show_pattern(written(lettered(as_pattern(pattern))))

    def _open(self, title: str) -> None:
        if title in VIEWS:
            self._store.view = title

    def _show_view(self, *_: object) -> None:
        title = self._store.view
        tabs = (
            html.button(key, key, kind="", role="tab", aria_selected=key == title, title=v.question)
            for key, v in VIEWS.items()
        )
        self._tabs.set_html(html.tag("nav", html.tag("div", tabs, role="tablist")))
        for other, pane in self._views.items():
            pane.visible = other == title
        if title not in self._views:
            view = VIEWS[title](self._store)
            view.refresh_if_stale()
            self._views[title] = view.__panel__()
            self._content.append(self._views[title])
        self._content.scroll_position = 0
