"""Makes the fixtures of this folder with other programs than Varignon: tables as planners keep them.

Needs openpyxl, XlsxWriter, pyarrow 21 or later and DuckDB, and the commands soffice, ogr2ogr and bzip2.
"""

import json
import os
import struct
import subprocess
import zipfile
from datetime import time, timedelta
from pathlib import Path

import duckdb
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter

os.chdir(Path(__file__).parent)


def run(command):
    subprocess.run(command, shell=True, check=True, stdout=subprocess.DEVNULL)


def fill(book, title, rows):
    sheet = book.create_sheet(title)
    for row in rows:
        sheet.append(row)
    return sheet


def study():
    """One workbook with everything on its sheets, saved by LibreOffice in three formats."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    header = [["Customers, 2026"], [], ["Name", "Zip", "Demand", None], [None, None, 2025, 2026]]
    rows = [["A", 2134, 1, 10], ["B", 10001, 2, 30, None, "ask"], ["C", 1060, 3, 20]]
    customers = fill(book, "Customers", header + rows)
    for merged in ("A3:A4", "B3:B4", "C3:D3"):
        customers.merge_cells(merged)
    for row in (5, 6, 7):
        customers.cell(row, 2).number_format = "00000"
    customers.row_dimensions[7].hidden = True
    customers.append(["Total", None, "=SUM(C5:C7)", "=SUM(D5:D7)"])

    fill(book, "Errors", [["id", "x", "y", "cost", "spare"], ["P", 0, 0, "=2*50", "=1/0"], ["Q", 1, 0, "=NA()", 1]])
    merged = fill(book, "Merged", [["id", "x", "y", "kind", "capacity"], ["P", 0, 0, "hub", 50], ["Q", 1, 0]])
    merged.merge_cells("D2:D3")
    merged.merge_cells("E2:E3")

    rows = [["id", "P", "Q"], ["A", time(0, 30), timedelta(hours=25)], ["B", time(1, 15), time(0, 5)]]
    times = fill(book, "Times", rows)
    for cell, number_format in (("B2", "h:mm"), ("C2", "[h]:mm"), ("B3", "h:mm"), ("C3", "h:mm:ss")):
        times[cell].number_format = number_format

    book.save("source.xlsx")
    for extension in ("xlsx", "xls", "ods"):
        run(f"soffice --headless --convert-to {extension} --outdir saved source.xlsx")
        os.replace(f"saved/source.{extension}", f"study.{extension}")
    os.rmdir("saved")
    os.remove("source.xlsx")


def uncalculated():
    """XlsxWriter stores 0 for every formula."""
    with xlsxwriter.Workbook("uncalculated.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "x", "y", "cost"])
        sheet.write_row(1, 0, ["P", 0, 0, "=2*50"])


class Geometry(pa.ExtensionType):
    """pyarrow writes a column of this type with Parquet's own type of geometry."""

    def __init__(self, metadata):
        self.metadata = metadata
        super().__init__(pa.binary(), "geoarrow.wkb")

    def __arrow_ext_serialize__(self):
        return json.dumps(self.metadata).encode()

    @classmethod
    def __arrow_ext_deserialize__(cls, storage_type, serialized):
        return cls(json.loads(serialized))


def parquet():
    points = [struct.pack("<BIdd", 1, 1, x, 5_300_000) for x in (500_000, 501_000)]
    column = Geometry({"crs": "EPSG:25832"}).wrap_array(pa.array(points))
    pq.write_table(pa.table({"geometry": column}), "native.parquet", store_schema=False)

    def square(west, south, side):
        corners = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
        return [{"x": float(west + x), "y": float(south + y)} for x, y in corners]

    shapes = [[[square(0, 0, 4), square(1, 1, 1)], [square(10, 0, 2)]], [[square(20, 20, 2)]]]
    geo = {"primary_column": "geometry", "columns": {"geometry": {"encoding": "multipolygon", "crs": None}}}
    table = pa.table({"geometry": shapes}).replace_schema_metadata({"geo": json.dumps(geo)})
    pq.write_table(table, "nested.parquet", row_group_size=1)

    numbers = "(i + 0.25)::DECIMAL(9, 2) AS x, (-i / 8)::DECIMAL(18, 3) AS y, i * 3 AS weight"
    duckdb.sql(f"COPY (SELECT {numbers} FROM range(300) t(i)) TO 'version2.parquet' (PARQUET_VERSION v2)")


def maps():
    run("ogr2ogr -f LIBKML plots.kml ../forms/plots.geojson")
    with zipfile.ZipFile("plots.kmz", "w", zipfile.ZIP_DEFLATED) as packed:
        packed.write("plots.kml", "doc.kml")
    run("ogr2ogr -f GeoJSONSeq plots.geojsonl ../forms/plots.geojson")

    # Parallel packers write one stream after another.
    run("(head -n 5 ../forms/town.osm | bzip2; tail -n +6 ../forms/town.osm | bzip2) >town.osm.bz2")


def systems():
    """A place in each system as PROJ gives it, with the system's spellings by GDAL and without its code."""
    places = {5514: (50.08, 14.42), 28992: (52.4, 4.9), 2056: (47.3, 9.5), 3375: (4.2, 102.1), 29873: (5.0, 116.0)}
    places |= {3078: (44.5, -85.5), 2249: (42.5, -70.6), 3035: (60.0, 20.0), 27572: (47.0, 3.0), 2154: (48.9, 6.3)}
    rows = []
    for code, (lat, lon) in places.items():
        def spelled(form):
            command = ["gdalsrsinfo", "--single-line", "-o", form, f"EPSG:{code}"]
            return subprocess.check_output(command, text=True).strip()

        command = f"echo {lon} {lat} | gdaltransform -s_srs OGC:CRS84 -t_srs EPSG:{code} -output_xy"
        x, y = map(float, subprocess.check_output(command, shell=True, text=True).split())
        projjson = json.loads(spelled("PROJJSON"))
        del projjson["id"]
        spellings = [f"EPSG:{code}", spelled("wkt_esri"), json.dumps(projjson)]
        rows.append({"lat": lat, "lon": lon, "x": x, "y": y, "spellings": spellings})
    Path("systems.json").write_text("[\n" + ",\n".join(map(json.dumps, rows)) + "\n]\n")


study()
uncalculated()
parquet()
maps()
systems()
