"""Writes epsg.tsv.gz from the EPSG dataset that PROJ installs. Needs GDAL's Python bindings (Debian: python3-gdal).

A line holds a code, the accuracy in metres of its datum's shift to WGS 84 (empty if none is known), the datum's
name in ESRI files, and WKT. With the argument "probes" it prints reference conversions for the tests instead.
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
           method_code, tx, ty, tz, rx, ry, rz, scale_difference,
           translation_uom_code, rotation_uom_code, scale_difference_uom_code
    from helmert_transformation h
    join usage u on object_table_name = 'helmert_transformation'
                and object_auth_name = h.auth_name and object_code = h.code
    join extent e on e.auth_name = extent_auth_name and e.code = extent_code
    where h.auth_name = 'EPSG' and not h.deprecated and source_crs_code = ? and target_crs_code = 4326
      and method_code in (9603, 9606, 9607)"""

# Each system's code, and that of the geographic system that it is based on.
SYSTEMS_QUERY = """
    select code, code from geodetic_crs where auth_name = 'EPSG' and type = 'geographic 2D'
    union select code, geodetic_crs_code from projected_crs where auth_name = 'EPSG'
    order by 1"""

# The clauses of WKT that the reader does not need. Axes that do not point east and north stay, to be refused.
UNUSED_CLAUSES = r',(AUTHORITY|EXTENSION)\[[^]]*\]|,AXIS\["[^"]*",(EAST|NORTH)\]'

Shift = namedtuple("Shift", "accuracy parameters")
System = namedtuple("System", "code reference area accuracy esri_datum")


def open_database():
    paths = (Path(folder, "proj.db") for folder in osr.GetPROJSearchPaths())
    database = sqlite3.connect(next(path for path in paths if path.exists()))
    database.row_factory = sqlite3.Row
    return database


def best_shift(database, geographic_code):
    """The most accurate of the Helmert shifts that are nearly as wide as the widest; None if there is none.

    Its parameters are those of TOWGS84: metres, arc-seconds of a position vector, and parts per million.
    """
    rows = database.execute(SHIFTS_QUERY, (geographic_code,)).fetchall()
    if not rows:
        return None
    widest = max(row["area"] for row in rows)
    wide = [row for row in rows if row["area"] >= NEARLY_AS_WIDE * widest]
    best = min(wide, key=lambda row: row["accuracy"])

    metres = 1e-3 if best["translation_uom_code"] == MILLIMETRE else 1
    parts_per_million = 1e-3 if best["scale_difference_uom_code"] == PARTS_PER_BILLION else 1
    arc_seconds = ARC_SECONDS_PER_UNIT.get(best["rotation_uom_code"], 0)
    if best["method_code"] == COORDINATE_FRAME_ROTATION:
        arc_seconds = -arc_seconds

    translation = [best[axis] * metres for axis in ("tx", "ty", "tz")]
    rotation = [(best[axis] or 0) * arc_seconds for axis in ("rx", "ry", "rz")]
    scale = (best["scale_difference"] or 0) * parts_per_million
    return Shift(best["accuracy"], [*translation, *rotation, scale])


def accuracy_text(geographic_code, shift):
    if geographic_code == WGS84:
        return "0"
    return f"{shift.accuracy:g}" if shift else ""


def systems(database):
    """Every system that WKT 1 can express, with its shift to WGS 84."""
    for code, geographic_code in database.execute(SYSTEMS_QUERY).fetchall():
        reference = osr.SpatialReference()
        if reference.ImportFromEPSG(int(code)) != 0 or not reference.ExportToWkt():
            continue
        esri_datum = re.search(r'DATUM\["([^"]*)', reference.ExportToWkt(["FORMAT=WKT1_ESRI"]) or "")
        area = reference.GetAreaOfUse()
        shift = best_shift(database, geographic_code)
        if shift and any(shift.parameters):
            reference.SetTOWGS84(*shift.parameters)
        reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        yield System(code, reference, area, accuracy_text(geographic_code, shift), esri_datum[1] if esri_datum else "")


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


def write_table(database):
    # Without a time stamp, the same dataset gives the same bytes.
    with gzip.GzipFile(Path(__file__).with_name("epsg.tsv.gz"), "wb", mtime=0) as table:
        for system in systems(database):
            wkt = re.sub(UNUSED_CLAUSES, "", system.reference.ExportToWkt())
            table.write(f"{system.code}\t{system.accuracy}\t{system.esri_datum}\t{wkt}\n".encode())


if __name__ == "__main__":
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    if sys.argv[1:] == ["probes"]:
        print_probes(open_database())
    else:
        write_table(open_database())
