"""One small game, as a CSV file in many forms and as a workbook."""

import io
import zipfile

import openpyxl
from layouts import bytes_of

from exactpdg import ProductionDistributionGame

GAME = ProductionDistributionGame(
    players=["Éclair", "Bolt"],
    markets=["North", "South"],
    demand=[[1200, 30], [2500, 0]],
    profit=[["1.5", "0.1"], ["0.75", 0]],
)
CLEAN = """player,market,demand,price,cost
Éclair,North,1200,4.5,3
Éclair,South,30,2,1.9
Bolt,North,2500,4.5,3.75
"""
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEADER = "player,market,demand,price,cost"

FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.replace("4.5", "€4.5").replace("\n", "\r\n").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "decomposed accent": CLEAN.replace("É", "E\u0301", 1),
    "semicolons and decimal commas": EUROPEAN,
    "sep line": "sep=;\n" + EUROPEAN,
    "unusual sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "thousands commas": CLEAN.replace("1200", '"1,200"'),
    "thousands points": EUROPEAN.replace("1200", "1.200"),
    "thousands spaces": EUROPEAN.replace("1200", "1\u202f200").replace("4,5", "4,50\xa0€"),
    "thousands apostrophes": CLEAN.replace("2500", "2'500").replace("4.5", "CHF 4.5"),
    "one currency, two spellings": CLEAN.replace("4.5", "$4.5").replace("3.75", "3.75 USD"),
    "header case and spaces": CLEAN.replace(HEADER, " PLAYER , Market,Demand ,Unit_Price,unitCost"),
    "header units": CLEAN.replace("demand,price,cost", "demand (parcels),price (EUR),Cost in €"),
    "synonyms and order": "margin,hub,volume,company\n1.5,North,1200,Éclair\n.1,South,30,Éclair\n"
    "3/4,North,2.5e3,Bolt",
    "extra columns": CLEAN.replace("\n", ",x\n").replace("cost,x", "cost,notes"),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "title and empty rows": 'Plan for 2026, "draft"\n\n,,\n'
    + CLEAN.replace("\nBolt", "\n,,,,\n\nBolt"),
    "padded quotes": CLEAN.replace("North", ' "North" '),
    "blank and unlimited capacity": CLEAN.replace("cost", "cost,capacity").replace(
        "3.75", "3.75,inf"
    ),
}


ROWS = [
    ["Pooling plan"],
    [],
    [None, "Company", "Hub", "Volume", "Margin"],
    [None, "Éclair", "North", 1200, 1.5],
    [None, "Éclair", "South", "30", 0.3 - 0.2],
    [],
    [None, "Bolt", "North", 2500.0, 0.75, None, "checked"],
]


def workbook(cells=(), formats=(), sheets=("Data",)):
    book = openpyxl.Workbook()
    book.active.append(["A cover sheet"])
    for name in sheets:
        sheet = book.create_sheet(name)
        for row in ROWS:
            sheet.append(row)
    for reference, value in dict(cells).items():
        sheet[reference] = value
    for reference, code in dict(formats).items():
        sheet[reference].number_format = code
    return bytes_of(book)


def edited(data, *replacements):
    """The workbook with text replaced in its XML, as another program would have written it."""
    out = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(out, "w") as target:
        for name in source.namelist():
            content = source.read(name).replace(b"<v></v>", b"<v/>").replace(b" />", b"/>")
            for old, new in replacements:
                content = content.replace(old, new)
            target.writestr(name, content)
    return out.getvalue()
