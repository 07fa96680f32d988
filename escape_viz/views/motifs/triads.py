"""The 16 triads of a directed graph, and who has each role most often."""

from collections.abc import Callable
from html import escape

from escape_core import TRIAD_ROLES, TRIADS, Triads, triads
from escape_core.catalogue.drawing import Html
from escape_core.catalogue.triads import TriadRole, triad_role_svg, triad_svg
from escape_core.plurals import counted
from escape_viz.app.store import Store
from escape_viz.plots.common import short
from escape_viz.plots.triads import triads_plot
from escape_viz.text.numbers import percent
from escape_viz.ui import components
from escape_viz.views.status import JobStatus
from escape_viz.views.tables import plain_table


class TriadsPart:
    def __init__(self, store: Store, refresh: Callable[[], None]) -> None:
        self._store, self._refresh = store, refresh
        self._job = store.job()
        self._sentence = components.sentence()
        self._chart = components.tall_chart(least=260, page_less=560, most=400)
        self._table = components.Text(kind="", stylesheets=[components.style_sheet("analysis")])
        self._results = components.column(
            components.card("", self._sentence, self._chart),
            components.card(
                "Triad by triad",
                self._table,
                components.note("Explore can colour the vertices by any of these 36 roles."),
            ),
        )
        self.root = components.column(JobStatus(self._job), self._results)

    def draw(self) -> None:
        entry, job = self._store.current, self._job
        result = entry.cache.get("triads")
        if result is not None:
            self._sentence.set_text(_sentence(result))
            self._chart.object = triads_plot(result)
            self._table.set_text(_table(result))
        elif not (job.running or job.cancelled or job.error):

            def finish(result: Triads) -> None:
                entry.cache["triads"] = result
                self._refresh()

            job.start(
                "Counting triads",
                lambda run: triads(entry.graph, progress=run.progress, cancel=run.cancel),
                finish,
            )
        self._results.visible = result is not None


def _label(triad_id: str, size: int = 26) -> Html:
    drawing, name = triad_svg(triad_id, size=size), TRIADS[triad_id].name
    return Html(f'<span class="named">{drawing} {name} <small>{triad_id}</small></span>')


def _sentence(result: Triads) -> str:
    counts = result.induced
    connected = {id_: count for id_, count in counts.items() if id_[2] in "01"}
    total = sum(connected.values())
    if not total:
        return "No three vertices of this graph are connected."
    commonest = max(connected, key=connected.__getitem__)
    return Html(
        f"The commonest connected triad is the {_label(commonest)}, with "
        f"<b>{percent(counts[commonest] / total)}</b> of {total:,}. The {_label('030T')} "
        f"occurs {counted(counts['030T'], 'time')} and the {_label('030C')} "
        f"{counted(counts['030C'], 'time')}; chance gives three to one."
    )


def _table(result: Triads) -> Html:
    rows = []
    for id_ in TRIADS:
        roles = [_leader(result, role) for role in TRIAD_ROLES if role.triad == id_]
        counts = f"{result.induced[id_]:,}", f"{result.non_induced[id_]:,}"
        rows.append((_label(id_, 34), *counts, *roles, *[""] * (3 - len(roles))))
    header = ("Triad", "Induced", "Non-induced", "Its roles, and who has each most often", "", "")
    return plain_table(header, "<>><<<", rows)


def _leader(result: Triads, role: TriadRole) -> Html:
    counts, who = result.vertex_counts()[:, role.number], "nobody"
    if counts.any():
        label = escape(short(str(result.graph.labels[counts.argmax()]), 28))
        who = f"{label} <small>{counts.max():,}</small>"
    name = f"<small>o{role.number} {role.name.removeprefix(role.triad)}</small>"
    drawing = triad_role_svg(role.number, size=34)
    return Html(f'<span class="beside role">{drawing}<span>{name}<br>{who}</span></span>')
