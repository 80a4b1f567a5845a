"""Writes two tables from the EPSG dataset that PROJ installs. Needs GDAL's Python bindings (Debian: python3-gdal).

A line of epsg.tsv.gz holds a code, the accuracy in metres of its datum's shift to WGS 84 (or nothing), the datum's
name in ESRI files, and WKT. Where release 0.1 used a superseded shift or lacked one, its accuracy and WKT follow. A
system with heights has the code of its horizontal part in place of WKT.

A line of shifts.tsv.gz holds a datum's name, the west, east, south and north of a region, and a shift that is more
accurate there than the one for the datum's whole area.

With the argument "probes" it prints reference conversions for the tests instead.
"""

import gzip
import re
import sqlite3
import sys
from collections import namedtuple
from pathlib import Path

from osgeo import gdal, osr

# EPSG's codes of a system, a method and units.
WGS84 = 4326
COORDINATE_FRAME_ROTATION = 9607
MILLIMETRE = 1025
PARTS_PER_BILLION = 1028
ARC_SECONDS_PER_UNIT = {
    9104: 1,  # arc-second
    1031: 1e-3,  # milliarc-second
    9109: 0.206264806247,  # microradian
    9101: 206264.806247,  # radian
    9113: 0.324,  # centesimal second
}

# A shift counts as nearly as wide as the widest if it covers this share of that one's area.
NEARLY_AS_WIDE = 0.7

# The methods are geocentric translation, position vector and coordinate frame rotation. An accuracy that is not
# stated counts as 999 m.
SHIFTS_QUERY = """
    select (north_lat - south_lat) * (east_lon - west_lon + 360 * (east_lon < west_lon)) as area,
           coalesce(accuracy, 999) as accuracy,
           exists (select 1 from supersession s
                   where superseded_table_name = 'helmert_transformation' and superseded_auth_name = h.auth_name
                     and superseded_code = h.code and replacement_table_name = superseded_table_name
                     and same_source_target_crs) as is_superseded,
           instr(e.description, '- offshore') as is_offshore,
           west_lon, east_lon, south_lat, north_lat, h.code,
           method_code, tx, ty, tz, rx, ry, rz, scale_difference,
           translation_uom_code, rotation_uom_code, scale_difference_uom_code
    from helmert_transformation h
    join usage u on object_table_name = 'helmert_transformation'
                and object_auth_name = h.auth_name and object_code = h.code
    join extent e on e.auth_name = extent_auth_name and e.code = extent_code
    where h.auth_name = 'EPSG' and not h.deprecated and source_crs_code = ? and target_crs_code = 4326
      and method_code in (9603, 9606, 9607)"""

# The system that differs from a geographic one only in counting longitudes from Greenwich. It has the shifts of both.
GREENWICH_QUERY = """
    select target_crs_code from other_transformation
    where auth_name = 'EPSG' and not deprecated and method_code = 9601 and source_crs_code = ?"""

# Each system's code, and that of the geographic system that it is based on.
SYSTEMS_QUERY = """
    select code, code from geodetic_crs where auth_name = 'EPSG' and type = 'geographic 2D'
    union select code, geodetic_crs_code from projected_crs where auth_name = 'EPSG'
    order by 1"""

# The code of each compound or three-dimensional system, and that of its horizontal part.
HEIGHTS_QUERY = """
    select code, horiz_crs_code from compound_crs where auth_name = 'EPSG' and horiz_crs_auth_name = 'EPSG'
    union select high.code, min(flat.code) from geodetic_crs high
    join geodetic_crs flat on flat.datum_auth_name = high.datum_auth_name and flat.datum_code = high.datum_code
    where high.auth_name = 'EPSG' and high.type = 'geographic 3D' and flat.auth_name = 'EPSG'
      and flat.type = 'geographic 2D' and flat.name = high.name
    group by high.code
    order by 1"""

# The clauses of WKT that the reader does not need. Axes that do not point east and north stay, to be refused.
UNUSED_CLAUSES = r',(AUTHORITY|EXTENSION)\[[^]]*\]|,AXIS\["[^"]*",(EAST|NORTH)\]'

Shift = namedtuple("Shift", "accuracy parameters")
System = namedtuple("System", "code geographic_code reference area accuracy esri_datum")


def open_database():
    paths = (Path(folder, "proj.db") for folder in osr.GetPROJSearchPaths())
    database = sqlite3.connect(next(path for path in paths if path.exists()))
    database.row_factory = sqlite3.Row
    return database


def best_shift(database, geographic_code, keeps_superseded):
    """The most accurate of the Helmert shifts that are nearly as wide as the widest; None if there is none."""
    rows = database.execute(SHIFTS_QUERY, (geographic_code,)).fetchall()
    if not keeps_superseded:
        if not rows and (twin := database.execute(GREENWICH_QUERY, (geographic_code,)).fetchone()):
            rows = database.execute(SHIFTS_QUERY, (twin[0],)).fetchall()
        rows = [row for row in rows if not row["is_superseded"]] or rows
    if not rows:
        return None
    widest = max(row["area"] for row in rows)
    wide = [row for row in rows if row["area"] >= NEARLY_AS_WIDE * widest]
    return shift_of(min(wide, key=lambda row: row["accuracy"]))


def shift_of(row):
    """Its parameters are those of TOWGS84: metres, arc-seconds of a position vector, and parts per million."""
    metres = 1e-3 if row["translation_uom_code"] == MILLIMETRE else 1
    parts_per_million = 1e-3 if row["scale_difference_uom_code"] == PARTS_PER_BILLION else 1
    arc_seconds = ARC_SECONDS_PER_UNIT.get(row["rotation_uom_code"], 0)
    if row["method_code"] == COORDINATE_FRAME_ROTATION:
        arc_seconds = -arc_seconds

    translation = [row[axis] * metres for axis in ("tx", "ty", "tz")]
    rotation = [(row[axis] or 0) * arc_seconds for axis in ("rx", "ry", "rz")]
    scale = (row["scale_difference"] or 0) * parts_per_million
    return Shift(row["accuracy"], [*translation, *rotation, scale])


def accuracy_text(geographic_code, shift):
    if geographic_code == WGS84:
        return "0"
    return f"{shift.accuracy:g}" if shift else ""


def systems(database, keeps_superseded=False):
    """Every system that WKT 1 can express, with its shift to WGS 84."""
    for code, geographic_code in database.execute(SYSTEMS_QUERY).fetchall():
        reference = osr.SpatialReference()
        if reference.ImportFromEPSG(int(code)) != 0 or not reference.ExportToWkt():
            continue
        esri_datum = re.search(r'DATUM\["([^"]*)', reference.ExportToWkt(["FORMAT=WKT1_ESRI"]) or "")
        area = reference.GetAreaOfUse()
        shift = best_shift(database, geographic_code, keeps_superseded)
        if shift and any(shift.parameters):
            reference.SetTOWGS84(*shift.parameters)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        accuracy = accuracy_text(geographic_code, shift)
        yield System(code, geographic_code, reference, area, accuracy, esri_datum[1] if esri_datum else "")


def probe_place(area):
    """A longitude and a latitude within the area, but away from its middle, where a projection distorts least."""
    width = (area.east_lon_degree - area.west_lon_degree) % 360
    lon = area.west_lon_degree + 0.8 * width
    lat = 0.25 * area.south_lat_degree + 0.75 * area.north_lat_degree
    return (lon + 180) % 360 - 180, lat


def print_probes(database):
    wgs84 = osr.SpatialReference()
    wgs84.ImportFromProj4("+proj=longlat +datum=WGS84")
    for system in systems(database):
        if system.area is None:
            continue
        # For NAD27, PROJ would use a grid and not the Helmert shift.
        definition = system.reference.ExportToProj4().replace("+datum=NAD27", "+ellps=clrk66")
        target = osr.SpatialReference()
        target.ImportFromProj4(definition or "+proj=longlat")
        lon, lat = probe_place(system.area)
        x, y, _ = osr.CoordinateTransformation(wgs84, target).TransformPoint(lon, lat)
        print(f"{system.code},{lon:.9f},{lat:.9f},{x:.9f},{y:.9f}")


def shift_cells(system):
    return [system.accuracy, re.sub(UNUSED_CLAUSES, "", system.reference.ExportToWkt())]


def system_rows(database):
    listed = set()
    for system, former in zip(systems(database), systems(database, keeps_superseded=True)):
        accuracy, wkt = shift_cells(system)
        superseded = shift_cells(former) if shift_cells(former) != [accuracy, wkt] else []
        listed.add(system.code)
        yield [system.code, accuracy, system.esri_datum, wkt, *superseded]
    for code, horizontal_code in database.execute(HEIGHTS_QUERY).fetchall():
        if horizontal_code in listed and code not in listed:
            yield [code, "", "", horizontal_code]


def regional_rows(database):
    """A datum's most accurate shifts come first, and of those the narrowest.

    None may cross the date line. One for waters alone is left out, because its box takes in land where it is wrong.
    """
    for system in systems(database):
        if system.code != system.geographic_code or not system.esri_datum or not system.accuracy:
            continue
        rows = database.execute(SHIFTS_QUERY, (system.code,)).fetchall()
        for row in sorted(rows, key=lambda row: (row["accuracy"], row["area"], -int(row["code"]))):
            is_better = row["accuracy"] < float(system.accuracy) and not row["is_superseded"]
            if is_better and not row["is_offshore"] and row["west_lon"] < row["east_lon"]:
                box = [row[side] for side in ("west_lon", "east_lon", "south_lat", "north_lat")]
                yield [system.esri_datum, *box, *(f"{value:.12g}" for value in shift_of(row).parameters)]


def write_table(name, rows):
    # Without a time stamp, the same dataset gives the same bytes.
    with gzip.GzipFile(Path(__file__).with_name(name), "wb", mtime=0) as table:
        for cells in rows:
            table.write(("\t".join(map(str, cells)) + "\n").encode())


if __name__ == "__main__":
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    if sys.argv[1:] == ["probes"]:
        print_probes(open_database())
    else:
        write_table("epsg.tsv.gz", system_rows(open_database()))
        write_table("shifts.tsv.gz", regional_rows(open_database()))
