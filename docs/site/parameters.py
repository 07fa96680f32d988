"""Show each parameter's type as its docstring writes it.

Griffe would set "graph-like" as a subtraction, and call the first of {3, 4, 5} the default. The
signature above the parameters has the true defaults.
"""

import re

from griffe import DocstringSectionParameters, Extension, Object


class TypesAsWritten(Extension):
    def on_object(self, *, obj: Object, **_: object) -> None:
        if obj.docstring is None:
            return
        lines = re.findall(r"^([\w*, ]+) : (.+)$", obj.docstring.value, re.MULTILINE)
        written = {name: type_ for names, type_ in lines for name in names.split(", ")}
        for section in obj.docstring.parsed:
            if isinstance(section, DocstringSectionParameters):
                for parameter in section.value:
                    parameter.annotation, parameter.value = written.get(parameter.name), None
