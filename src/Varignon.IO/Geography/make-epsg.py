"""Writes epsg.tsv.gz from the EPSG dataset that PROJ installs. Needs GDAL's Python bindings (Debian: python3-gdal).

A line holds a code, the accuracy in metres of its datum's shift to WGS 84 (empty if none is known), the datum's
name in ESRI files, and WKT. With the argument "probes" it prints reference conversions for the tests instead.
"""
import gzip
import os
import re
import sqlite3
import sys

from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
database = sqlite3.connect(next(p for p in (os.path.join(d, "proj.db") for d in osr.GetPROJSearchPaths()) if os.path.exists(p)))
ARC_SECONDS = {9104: 1, 1031: 1e-3, 9109: 0.206264806247, 9101: 206264.806247, 9113: 0.324}


def shift(geographic):
    """The Helmert shift that covers the most ground; of those nearly as wide, the most accurate."""
    rows = database.execute(
        """select (north_lat - south_lat) * (east_lon - west_lon + 360 * (east_lon < west_lon)), coalesce(accuracy, 999), method_code,
                  tx, ty, tz, rx, ry, rz, scale_difference, translation_uom_code, rotation_uom_code, scale_difference_uom_code
           from helmert_transformation h join usage u on object_table_name = 'helmert_transformation' and object_auth_name = h.auth_name and object_code = h.code
           join extent e on e.auth_name = extent_auth_name and e.code = extent_code
           where h.auth_name = 'EPSG' and not h.deprecated and source_crs_code = ? and target_crs_code = 4326 and method_code in (9603, 9606, 9607)""",
        (geographic,)).fetchall()
    if not rows:
        return None
    best = min((row for row in rows if row[0] >= 0.7 * max(rows)[0]), key=lambda row: row[1])
    turn = ARC_SECONDS.get(best[11], 0) * (-1 if best[2] == 9607 else 1)
    length, scale = (1e-3 if best[10] == 1025 else 1), (1e-3 if best[12] == 1028 else 1)
    return best[1], [v * length for v in best[3:6]] + [(v or 0) * turn for v in best[6:9]] + [(best[9] or 0) * scale]


def systems():
    query = """select code, code from geodetic_crs where auth_name = 'EPSG' and type = 'geographic 2D'
               union select code, geodetic_crs_code from projected_crs where auth_name = 'EPSG' order by 1"""
    for code, geographic in database.execute(query).fetchall():
        system = osr.SpatialReference()
        if system.ImportFromEPSG(int(code)) != 0 or not system.ExportToWkt():
            continue
        esri = re.search(r'DATUM\["([^"]*)', system.ExportToWkt(["FORMAT=WKT1_ESRI"]) or "")
        area, known = system.GetAreaOfUse(), shift(geographic)
        if known and any(known[1]):
            system.SetTOWGS84(*known[1])
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        yield code, system, area, "0" if geographic == 4326 else f"{known[0]:g}" if known else "", esri[1] if esri else ""


if sys.argv[1:] == ["probes"]:
    for code, system, area, accuracy, _ in systems():
        if area is None:
            continue
        lon = area.west_lon_degree + 0.8 * ((area.east_lon_degree - area.west_lon_degree) % 360)
        lon, lat = (lon + 180) % 360 - 180, 0.25 * area.south_lat_degree + 0.75 * area.north_lat_degree
        target = osr.SpatialReference()
        target.ImportFromProj4(re.sub(r"\+datum=NAD27", "+ellps=clrk66", system.ExportToProj4()) or "+proj=longlat")
        source = osr.SpatialReference()
        source.ImportFromProj4("+proj=longlat +datum=WGS84")
        x, y, _ = osr.CoordinateTransformation(source, target).TransformPoint(lon, lat)
        print(f"{code},{lon:.9f},{lat:.9f},{x:.9f},{y:.9f}")
else:
    with gzip.GzipFile(os.path.join(os.path.dirname(os.path.abspath(__file__)), "epsg.tsv.gz"), "wb", mtime=0) as table:
        for code, system, _, accuracy, esri in systems():
            wkt = re.sub(r',(AUTHORITY|EXTENSION)\[[^]]*\]|,AXIS\["[^"]*",(EAST|NORTH)\]', "", system.ExportToWkt())
            table.write(f"{code}\t{accuracy}\t{esri}\t{wkt}\n".encode())
