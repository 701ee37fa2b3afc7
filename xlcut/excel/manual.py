"""The manual as one web page, for the Help button."""

import re
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_FIRST = ("excel", "troubleshooting", "excel-checklist")
_PAGE = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><title>xlcut manual</title><style>
body {{ font: 16px/1.5 system-ui, sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em }}
section {{ margin-bottom: 5em }} table {{ border-collapse: collapse }}
th, td {{ border: 1px solid #ccc; padding: .3em .6em; text-align: left; vertical-align: top }}
pre {{ background: #f4f4f4; padding: .6em; overflow-x: auto }}
</style></head><body>
{}</body></html>
"""


def manual_html() -> str:
    from markdown_it import MarkdownIt

    # A wheel carries the pages inside the package; a checkout has them beside it.
    folder = _PACKAGE / "docs" if (_PACKAGE / "docs").is_dir() else _PACKAGE.parent / "docs"
    pages = sorted(folder.glob("*.md"), key=lambda page: ((*_FIRST, page.stem).index(page.stem), page.stem))
    markdown = MarkdownIt("commonmark").enable("table")
    sections = []
    for page in pages:
        text = re.sub(r"!\[[^]]*\]\([^)]*\)", "", page.read_text(encoding="utf-8"))
        text = re.sub(r"\]\(([\w-]+)\.md(?:#[\w-]*)?\)", r"](#\1)", text)
        html = re.sub(r"<(h[23])>(.*?)</\1>", _anchored, markdown.render(text))
        sections.append(f'<section id="{page.stem}">\n{html}</section>\n')
    return _PAGE.format("".join(sections))


def _anchored(heading: re.Match[str]) -> str:
    """With the id that a link within the page expects."""
    anchor = re.sub(r"<.*?>|[^\w -]", "", heading[2]).lower().replace(" ", "-")
    return f'<{heading[1]} id="{anchor}">{heading[2]}</{heading[1]}>'
