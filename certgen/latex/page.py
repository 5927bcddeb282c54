"""Fills the templates, in reading order."""

import re
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined, pass_context
from jinja2.ext import Extension
from jinja2.runtime import Context

from certgen.latex import maths
from certgen.latex.table import layout
from certgen.latex.text import digest, text


class Part:
    """A template with its fields. It is filled where another template prints it."""

    def __init__(self, template: str, /, **fields: object) -> None:
        self.template, self.fields = template, fields


@dataclass
class Page:
    """Numbers the theorems and remembers the arguments, so that each is given only once."""

    theorems: int = 0
    arguments: dict[str, int] = field(default_factory=dict)

    def theorem(self) -> int:
        self.theorems += 1
        return self.theorems

    def first(self, argument: str) -> bool:
        new = argument not in self.arguments
        self.arguments.setdefault(argument, self.theorems)
        return new

    def where(self, argument: str) -> str:
        if self.arguments[argument] == self.theorems:
            return "above"
        return rf"in the proof of Theorem~\certgennumber{{{self.arguments[argument]}}}"


def typeset(part: Part) -> str:
    return re.sub(r"\n{3,}", "\n\n", _fill(part, Page())) + "\n"


def _fill(part: Part, page: Page) -> str:
    template = _environment().get_template(f"{part.template}.tex.j2")
    return template.render(part.fields, page=page).strip()


@pass_context
def _print(context: Context, value: object) -> object:
    """Strings are printed as they are, so a user's text must go through the filter `text`."""
    match value:
        case Part():
            return _fill(value, context["page"])
        case int() | Fraction():
            return maths.number(value)
        case frozenset():
            return maths.candidates(value)
        case tuple():
            return maths.vector(value)
    return value


class _StatementLines(Extension):
    """A line that starts with %% is a statement. Jinja's own would eat the blank line after it."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        return re.sub(r"^%% (.*\n)", r"<% \1%>", source, flags=re.MULTILINE)


@cache
def _environment() -> Environment:
    package = Path(__file__).resolve().parents[1]
    environment = Environment(
        # A wheel has them inside the package, and a checkout beside it.
        loader=FileSystemLoader([package / "templates", package.parent / "templates"]),
        # The usual delimiters are all common in TeX.
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        extensions=[_StatementLines],
        keep_trailing_newline=True,
        undefined=StrictUndefined,
        finalize=_print,
        auto_reload=False,
        optimized=False,  # compiling a template takes longer than filling it
    )
    environment.filters.update(
        c=maths.candidate, many=maths.many, text=text, digest=digest, table=layout
    )
    return environment
