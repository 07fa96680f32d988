"""Reading plain elements in runs changes nothing but the time."""

import random

import networkx as nx
import pytest

from escape_core import InputError
from escape_core.io.readers import graphml_runs, xml_graphs
from tests.io.support import read, refusal
from tests.io.test_properties import damaged


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(xml_graphs, "BLOCK", 150)


def graphml(chance):
    graph = nx.gnm_random_graph(12, 25, chance, directed=chance.random() < 0.5)
    graph.graph["edge_default"] = {"count": 7}
    choices = {"weight": [0.5, 2.0], "count": [1, 2], "name": ["a & <b>", "Zoë", " "], "on": [True]}
    for record in [*graph.nodes.values(), *graph.edges.values()]:
        for key in chance.sample(list(choices), chance.randint(0, 4)):
            record[key] = chance.choice(choices[key])
    return "\n".join(nx.generate_graphml(graph))


def outcome(data):
    try:
        graph = read(data)
    except InputError as error:  # a run knows no vertex's line
        return "two ids" if "two vertices have the id" in str(error) else str(error)
    columns = [
        {key: repr(values.tolist()) for key, values in attributes.items()}
        for attributes in (graph.vertex_attributes, graph.edge_attributes)
    ]
    return graph.labels.tolist(), graph.edges.tolist(), columns, graph.summary


def test_runs_agree_with_expat(monkeypatch):
    chance, runs, read_run = random.Random(1), [], graphml_runs.read
    for _ in range(15):
        text = graphml(chance)
        hidden = '<edge source="0" target="hidden"/>' * 20
        copies = [text.encode(), *(damaged(text.encode(), chance) for _ in range(8))]
        for around in ("<!-- {} -->", "<![CDATA[{}]]>", "<?x {} ?>", "<data>{}</data>", "{}"):
            copies.append(text.replace("</graph>", around.format(hidden) + "</graph>").encode())
        for data in copies:
            monkeypatch.setattr(graphml_runs, "read", lambda *_: None)
            expected = outcome(data)
            monkeypatch.setattr(
                graphml_runs, "read", lambda *block: runs.append(read_run(*block)) or runs[-1]
            )
            assert outcome(data) == expected, data
    assert sum(map(bool, runs)) > 1000


@pytest.mark.parametrize("top", ["", '<!DOCTYPE graphml [<!ENTITY x "y">]>'])
def test_an_entity_inside_a_run_is_refused(top):
    edges = '<edge source="1" target="2"/>\n' * 30
    text = f'{top}<graphml><graph>{edges}<edge source="&x;" target="2"/>{edges}</graph></graphml>'
    assert ("never expanded" if top else "line 31: the XML is not well formed") in refusal(text)
