"""The handbook's pages of prose, from Markdown with TeX between dollars, as HTML and as LaTeX."""

import re
from html import escape

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from spcfactors.formats import html, tex_text
from spcfactors.tabulating.blueprint import Label

# A link keeps only its words: its target is in the repository, and the handbook travels alone.
HTML_FORMS = {
    "heading": "<h3>{}</h3>\n",
    "paragraph": "<p>{}</p>\n",
    "bullet_list": "<ul>\n{}</ul>\n",
    "list_item": "<li>{}</li>\n",
    "table": '<div class="spcfactors prose"><div><div tabindex="0"><table>\n{}</table></div></div></div>\n',
    "thead": "<thead>{}</thead>\n",
    "tbody": "<tbody>{}</tbody>\n",
    "tr": "<tr>{}</tr>",
    "th": '<th scope="col" class="words">{}</th>',
    "td": '<td class="words">{}</td>',
    "strong": "<b>{}</b>",
    "em": "<i>{}</i>",
    "link": "{}",
    "inline": "{}",
}
LATEX_FORMS = {
    "heading": "\\subsection*{{{}}}\n",
    "paragraph": "\\noindent {}\\par\\smallskip\n",
    "bullet_list": "\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\n{}\\end{{itemize}}\n",
    "list_item": "\\item {}",
    "thead": "\\toprule\n{}\\midrule\n",
    "tbody": "{}\\bottomrule\n",
    "th": "{}",
    "td": "{}",
    "strong": "\\textbf{{{}}}",
    "em": "\\emph{{{}}}",
    "link": "{}",
    "inline": "{}",
}


class Prose:
    def __init__(self, markdown: str) -> None:
        # The formulas are set aside, so that Markdown finds no emphasis in them.
        self._formulas = re.findall(r"\$[^$]+\$", markdown)
        numbers = iter(range(len(self._formulas)))
        masked = re.sub(r"\$[^$]+\$", lambda _: f"${next(numbers)}$", markdown)
        heading, *self._blocks = SyntaxTreeNode(MarkdownIt().enable("table").parse(masked)).children
        self.title: str = heading.children[0].content

    def _labels(self, text: str) -> list[Label]:
        pieces = enumerate(text.split("$"))
        return [Label("", self._formulas[int(piece)]) if k % 2 else Label(piece) for k, piece in pieces]

    def _html(self, node: SyntaxTreeNode) -> str:
        if node.type == "text":
            return "".join(map(html.words, self._labels(node.content)))
        if node.type == "code_inline":
            return f"<code>{escape(node.content)}</code>"
        if node.type == "softbreak":
            return "\n"
        return HTML_FORMS[node.type].format("".join(map(self._html, node.children)))

    def _latex(self, node: SyntaxTreeNode) -> str:
        if node.type == "text":
            return "".join(map(tex_text.words, self._labels(node.content)))
        if node.type == "code_inline":
            return f"\\texttt{{{tex_text.escape(node.content)}}}"
        if node.type == "softbreak":
            return "\n"
        inside = list(map(self._latex, node.children))
        if node.type == "tr":
            return " & ".join(inside) + " \\\\\n"
        if node.type == "table":
            columns = "l" * len(node.children[0].children[0].children)
            begin = f"\\begin{{center}}\\renewcommand\\arraystretch{{1.25}}\\begin{{tabular}}{{@{{}}{columns}@{{}}}}\n"
            return f"{begin}{''.join(inside)}\\end{{tabular}}\\end{{center}}\n"
        return LATEX_FORMS[node.type].format("".join(inside))

    def html_sections(self) -> list[tuple[str, str]]:
        """Return the title and the HTML of each section. What stands before the first heading has the page's title."""
        sections = [(self.title, "")]
        for block in self._blocks:
            if block.type == "heading":
                sections.append((block.children[0].content, ""))
            sections[-1] = sections[-1][0], sections[-1][1] + self._html(block)
        return sections

    def latex(self) -> str:
        return "".join(map(self._latex, self._blocks))
