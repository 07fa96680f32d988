"""A chart as the output of a notebook's cell, with no set-up and no internet."""

import gzip
import json
from base64 import b64encode
from functools import lru_cache
from html import escape

from bokeh.embed import json_item
from bokeh.embed.bundle import bundle_for_objs_and_resources
from bokeh.embed.util import OutputDocumentFor
from bokeh.models import Plot
from bokeh.resources import Resources

_PAGE = """<!doctype html><meta charset="utf-8">
<body style="margin:0;padding:8px;background:white"><div id="chart"></div><script type="module">
const unpack = async (text) => {
  const bytes = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))])
  return new Response(bytes.stream().pipeThrough(new DecompressionStream("gzip"))).text()
}
const [chart, ...scripts] = await Promise.all(PACKED.map(unpack))
for (const text of scripts) document.head.append(Object.assign(document.createElement("script"), {text}))
await Bokeh.embed.embed_item(JSON.parse(chart), "chart")
const fit = () => frameElement?.setAttribute("height", document.documentElement.offsetHeight)
new ResizeObserver(fit).observe(document.body)
</script>"""  # noqa: E501


def chart_html(plot: Plot) -> str:
    """A frame that holds the chart and its own BokehJS, which takes half a megabyte.

    Each output then outlives the clearing of others, and cannot clash with the BokehJS that
    Panel, HoloViews or `output_notebook` put in the notebook's page.
    """
    # A passing document, since a figure can belong to only one and may yet go into a layout.
    with OutputDocumentFor([plot], always_new=True):
        chart = json.dumps(json_item(plot))
    scripts = bundle_for_objs_and_resources([plot], Resources(mode="inline")).js_raw
    page = _PAGE.replace("PACKED", json.dumps([_pack(chart), *map(_packed_script, scripts)]))
    return (
        f'<iframe title="Chart" srcdoc="{escape(page)}" height="{(plot.height or 400) + 16}" '
        'style="width:100%;border:0;display:block"></iframe>'
    )


def _pack(text: str) -> str:
    return b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


_packed_script = lru_cache(8)(_pack)
