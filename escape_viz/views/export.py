"""The Export menu. A file is made in the background, then sent to the browser in chunks."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import count, starmap
from tempfile import TemporaryFile
from typing import Any, BinaryIO

import panel as pn
from panel.custom import JSComponent

from escape_core import Census, CensusEstimate, Progress
from escape_core.support.resources import ASSETS
from escape_viz.app.counting import QuadsOf, fullest_orbits
from escape_viz.app.filtering import source_name
from escape_viz.app.jobs import Run
from escape_viz.app.store import Store
from escape_viz.export.charts import ANALYSIS_CHARTS
from escape_viz.export.registry import ANALYSES, DATA, DIRECTED, PICTURES, REPORT, Export
from escape_viz.export.results import Results
from escape_viz.text.html import button, join, menu, small, tag
from escape_viz.ui import components
from escape_viz.views.page_exports import (
    ALL_ORBITS,
    ESTIMATES,
    SCORES,
    census_exports,
    census_size,
    chart_look,
    collection_exports,
    network_export,
    shows_direction,
)
from escape_viz.views.six import largest_censuses, six_on_show
from escape_viz.views.status import JobStatus

_HINTS = {
    "everything:report": "One file that opens offline",
    "data:census": "JSON opens here again",
    "pictures:census": "As chosen in Census",
    "pictures:ratios": "As chosen in Ratios",
    "data:graph": "For Gephi and Cytoscape",
    "data:digraph": "Each arc with its own values",
    f"data:{ALL_ORBITS}": "By vertex, numbered as in ORCA",
}
_ORBIT_SIZES = {"orbits:4": 4, "orbits:5": 5}
_CHUNK_BYTES = 4 << 20


class ExportMenu(components.Component):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._job = store.job(per_graph=False)
        self._orbit_size = 4
        self._download = Download(margin=0)
        self._menu = components.Clickable(
            self._export, "header", "export", align="center", sizing_mode=None
        )
        status, sheets = JobStatus(self._job), [components.style_sheet("export")]
        for overlays in (status, self._download):
            overlays.param.update(css_classes=["exporting"], stylesheets=sheets)
        self._root = pn.Row(
            self._menu, status, self._download, align="center", styles={"position": "relative"}
        )
        results = ["census", "significance", "comparison", "network_drawn", "six_changed"]
        store.param.watch(self._show, ["current", "entries", "series", "link", *results])
        self._show()

    def _offered(self) -> dict[str, dict[str, Export]]:
        """List the exports by section, leaving out what this kind of graph can never have."""
        store = self._store
        directed = store.graph is not None and store.graph.arcs is not None
        arcs = {key: DIRECTED[key] for key in ("triads", "quads") if directed}
        arc_files = {key: DIRECTED[key] for key in ("digraph", "arcs") if directed}
        totals = {key: DATA[key] for key in ("census", "trends")}
        if store.current and isinstance(store.current.six, CensusEstimate):
            totals = {"estimates": ESTIMATES, **totals}
        data = {**totals, **arcs, "scores": SCORES, **DATA, **arc_files}
        table, chart = census_exports(store)
        return {
            "everything": {"report": REPORT},
            "data": {**data, "census": table, **collection_exports(store)},
            "analyses": {key: e for key, e in ANALYSES.items() if directed or key != "triads"},
            "pictures": {**PICTURES, "census": chart, "network": network_export(store)},
        }

    def _show(self, *_: object) -> None:
        everything, data, analyses, pictures = starmap(self._section, self._offered().items())
        halves = tag("section", everything, data), tag("section", pictures, analyses)
        self._menu.set_html(menu(tag("summary.quiet", "Export"), halves))

    def _section(self, section: str, exports: dict[str, Export]) -> str:
        items = []
        for key, export in exports.items():
            obstacle = self._unavailable_reason(section, key, export)
            state = {"disabled": True, "title": f"Not available: {obstacle}"} if obstacle else {}
            buttons = (
                _format(f"{section}:{key}:{kind}", name, f"{export.title} as {name}", **state)
                for kind, name in zip(export.formats, map(_title, export.formats), strict=True)
            )
            items.append(_item(export.title, self._hint(f"{section}:{key}"), buttons))
        if section == "data":
            sizes = (
                _format(
                    key, n, f"Orbits of size {n}", pressed=n == self._orbit_size, data_stay=True
                )
                for key, n in _ORBIT_SIZES.items()
            )
            items.append(
                _item("Orbits up to size", "For vertices and edges; 5 takes longer", sizes)
            )
        return join(tag("h4", section.capitalize()), tag("ul", items))

    def _hint(self, item: str) -> str:
        size = census_size(self._store)
        shown = (
            "Triads and quads" if shows_direction(self._store) else size and f"Up to size {size}"
        )
        if item == "data:census" and shown:
            return f"{shown}; JSON has the whole undirected census"
        return _HINTS.get(item, "")

    def _unavailable_reason(self, section: str, key: str, export: Export) -> str | None:
        store = self._store
        if store.current is None:
            return "no graph is open"
        if section == "analyses":
            return self._missing_input(ANALYSIS_CHARTS[key].of)
        if key == "scores":
            return self._missing_input("significance")
        if key == "network" and store.graph is not None and store.current.picture is None:
            return "open Explore first"
        return export.obstacle(store.graph is not None, store.census.size if store.census else 0)

    def _missing_input(self, result: str) -> str | None:
        """Say which view to open first, since its result is saved as that view last made it."""
        store = self._store
        if result == "triads":
            return None
        if result == "significance":
            return None if store.significance else "open Motifs first"
        return None if self._focus is not None else "open Compare first"

    @property
    def _focus(self) -> int | None:
        comparison = self._store.comparison
        names = [m.name for m in comparison.members if not m.published] if comparison else []
        return names.index(self._store.current.name) if self._store.current.name in names else None

    def _export(self, action: str) -> None:
        if action in _ORBIT_SIZES:
            self._orbit_size = _ORBIT_SIZES[action]
            self._show()
            return
        section, key, kind, *_ = [*action.split(":"), "", ""]
        export = self._offered().get(section, {}).get(key)
        if export is None or kind not in export.formats:
            return
        if self._unavailable_reason(section, key, export):
            return
        entry = self._store.current
        source = source_name(entry)
        names = [source] if key == ALL_ORBITS else [source, entry.name]
        stems = (re.sub(r"[^\w.-]+", "-", name).strip("-.")[:80] for name in names)
        stem = "-".join(filter(None, stems)) or ("" if key == ALL_ORBITS else "graph")
        offer = partial(self._download.offer, f"{stem}-{key}.{kind}".lstrip("-"))
        work = partial(_make, export, self._results(section, key), kind)
        self._job.start("Exporting", work, offer)

    def _results(self, section: str, key: str) -> Results:
        """Gather what is known of the graph on show, for one export."""
        store, entry = self._store, self._store.current
        results = Results(
            ", ".join(filter(None, [source_name(entry), entry.name])),
            entry.graph,
            entry.census,
            fullest_orbits(entry.answers),
            entry.picture and entry.picture.scene.layout,
            known_quads=entry.answers.get(QuadsOf()),
            orbit_size=self._orbit_size if section == "data" else 4,
            significance=entry.significance,
            comparison=store.comparison,
            focus=self._focus or 0,
            others=[other.census for other in store.counted],
            series=store.series,
        )
        six = (
            entry.six
            if key == "estimates"
            else six_on_show(store, key if section == "pictures" else "")
        )
        if isinstance(six, Census):
            results.known_census, results.others = six, largest_censuses(store, six)
        elif section != "everything":
            results.estimate = six
        if key == "motifs":
            results.significance = entry.significance.directed or entry.significance
        if section in ("pictures", "analyses"):
            results.look = chart_look(store, key, six)
        return results


def _item(title: str, hint: str, buttons: Iterable[str]) -> str:
    return tag("li", tag("span", title, small(hint)), buttons)


def _format(action: str, name: str | int, label: str, **state: Any) -> str:
    return button(action, name, kind="format", aria_label=label, **state)


def _title(kind: str) -> str:
    return {"parquet": "Parquet", "graphml": "GraphML"}.get(kind, kind.upper())


def _make(export: Export, results: Results, kind: str, run: Run) -> BinaryIO:
    def progress(report: Progress) -> None:
        # Writing follows the counting, whose own bar would stall at its end.
        run.progress(report if report.fraction < 1 else Progress("Exporting", 0))

    results.running = run.options | {"progress": progress}
    file = TemporaryFile()  # noqa: SIM115  (Download closes it)
    try:
        export.write(results, file, kind)
    except BaseException:
        file.close()
        raise
    return file


class Download(JSComponent):
    """Sends a file of any size: the browser asks for each chunk once it has the last."""

    _esm = ASSETS / "scripts" / "download.js"

    def __init__(self, **params: Any) -> None:
        super().__init__(**params)
        self._files: dict[int, tuple[BinaryIO, int]] = {}
        self._serials = count()

    def offer(self, name: str, file: BinaryIO) -> None:
        """Send the file up to its present position, and then close it."""
        serial, size = next(self._serials), file.tell()
        self._files[serial] = file, size
        file.seek(0)
        self._send_msg({"serial": serial, "name": name, "size": size})

    def _handle_msg(self, serial: Any) -> None:
        if isinstance(serial, int) and serial in self._files:
            file, size = self._files[serial]
            self._send_msg({"serial": serial, "data": file.read(_CHUNK_BYTES)})
            if file.tell() >= size:
                self._files.pop(serial)[0].close()
