"""Writes Markdown, and puts each section between its two markers on the page."""

import re
import textwrap

import wsrp


def table(headings, rows):
    """The first column names things, and the others are figures."""
    rule = ["---", *["---:"] * (len(headings) - 1)]
    lines = (" | ".join(str(cell).replace("|", r"\|") for cell in row) for row in rows)
    return "\n".join(f"| {line} |" for line in [" | ".join(headings), " | ".join(rule), *lines])


def paragraph(text):
    return textwrap.fill(" ".join(text.split()), 100, break_on_hyphens=False)


def percent(gap):
    return f"{round(gap, 2) + 0:.2f}%"  # adding 0 takes the sign off -0.0


def rewrite(path, name, blocks):
    """Replace a section, or append it if the page has no markers for it."""
    begin, end = f"<!-- bench: {name} -->", f"<!-- end of {name} -->"
    section = "\n\n".join([begin, *(blocks or ["This has not been measured."]), end])
    page = path.read_text("utf-8") if path.exists() else "# Benchmarks\n"
    marked = re.compile(f"{re.escape(begin)}.*?{re.escape(end)}", re.DOTALL)
    page, found = marked.subn(lambda match: section, page)
    wsrp.write_file(path, (page if found else f"{page}\n{section}\n").encode())
