"""What the report in a folder says."""

import html
import re

import openpyxl

TITLE_BLOCK = '[report]\nproject = "Hull <512>"\nrevision = "B"\n'


def text_of(folder):
    page = (folder / "report.html").read_text("utf-8")
    words = re.sub(r"(?s)<(style|script)\b.*?</\1>|<[^>]*>", " ", page)
    return " ".join(html.unescape(words).split())


def badges(folder):
    return re.findall(r'class="chip [^"]*">([^<]*)<', (folder / "report.html").read_text("utf-8"))


def rows_in(folder, sheet):
    header, *rows = openpyxl.load_workbook(folder / "report.xlsx")[sheet].values
    return [dict(zip(header, row, strict=True)) for row in rows]


def summary_of(folder):
    return {row["item"]: (row["status"], row["finding"]) for row in rows_in(folder, "Summary")}
