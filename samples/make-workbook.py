"""Writes distribution.xlsx, a made-up firm's customers, orders and plants. Needs the package XlsxWriter."""

import random
from datetime import datetime
from pathlib import Path

import xlsxwriter

TOWNS = """
    Albany NY, Albuquerque NM, Atlanta GA, Baltimore MD, Billings MT, Birmingham AL, Boise ID, Boston MA,
    Charlotte NC, Chicago IL, Cincinnati OH, Dallas TX, Denver CO, Des Moines IA, Detroit MI, El Paso TX, Fresno CA,
    Houston TX, Jacksonville FL, Kansas City MO, Las Vegas NV, Little Rock AR, Los Angeles CA, Memphis TN, Miami FL,
    Milwaukee WI, Minneapolis MN, Nashville TN, New Orleans LA, Oklahoma City OK, Philadelphia PA, Phoenix AZ,
    Pittsburgh PA, Portland OR, Richmond VA, Sacramento CA, Salt Lake City UT, San Antonio TX, Seattle WA,
    Springfield IL"""

# The ZIP codes are stored as numbers, so that the first has lost its leading zero.
PLANTS = [["East", 7102], ["Central", 63101]]


def add_sheet(book, name, header, rows):
    sheet = book.add_worksheet(name)
    sheet.set_column(0, len(header), 16)
    sheet.write_row(0, 0, header, book.add_format({"bold": True}))
    for number, row in enumerate(rows, start=1):
        sheet.write_row(number, 0, row)


def main():
    draws = random.Random(1)
    towns = [town.strip().rsplit(" ", 1) for town in TOWNS.split(",")]
    customers = [[f"C{number:02}", *town] for number, town in enumerate(towns, start=1)]
    orders = [
        [customer[0], year, product, draws.randint(5, 400)]
        for year in (2025, 2026)
        for customer in customers
        for product in ("Flour", "Feed")
    ]
    with xlsxwriter.Workbook(Path(__file__).with_name("distribution.xlsx")) as book:
        # A fixed date makes the same bytes each time.
        book.set_properties({"created": datetime(2026, 1, 1)})
        add_sheet(book, "Customers", ["ID", "City", "State"], customers)
        add_sheet(book, "Orders", ["Customer ID", "Year", "Product", "Demand (tonnes)"], orders)
        add_sheet(book, "Plants", ["Plant", "Zip Code"], PLANTS)


main()
