"""What programs could do with patterns while those were plain records, looked up by id."""

from dataclasses import asdict, replace

import pytest

from escape_core import PATTERNS, QUADS, TRIADS, InputError, as_pattern, digraph_svg, pattern_svg


@pytest.mark.parametrize(("draw", "unknown"), [(pattern_svg, "5-99"), (digraph_svg, "999")])
def test_drawing_an_unknown_id_is_a_key_error_with_a_plain_sentence(draw, unknown):
    with pytest.raises(InputError) as plain:
        as_pattern(unknown)
    with pytest.raises(KeyError) as caught:
        draw(unknown)
    assert isinstance(caught.value, InputError)
    assert str(caught.value) == str(plain.value)


def test_an_entry_is_a_dataclass_of_its_released_fields():
    fields = {"id": "3-1", "name": "wedge", "edges": ((0, 1), (0, 2)), "przulj": 1}
    assert asdict(PATTERNS["3-1"]) == fields
    assert asdict(replace(PATTERNS["3-1"], name="vee")) == fields | {"name": "vee"}


def test_a_triad_is_a_dataclass_of_its_released_fields():
    fields = {"id": "021D", "name": "out-star", "arcs": ((0, 1), (0, 2)), "size": 3}
    assert asdict(TRIADS["021D"]) == fields | {"alias": "fan-out"}
    assert asdict(replace(TRIADS["021D"], alias="fork")) == fields | {"alias": "fork"}
    assert all(replace(p, name="other") == p for p in (*TRIADS.values(), *QUADS.values()))


@pytest.mark.parametrize("pattern", [as_pattern("a->b->c"), as_pattern("a-b-c")])
def test_replace_never_drops_what_the_released_fields_cannot_hold(pattern):
    with pytest.raises(TypeError):
        replace(pattern, name="other")
