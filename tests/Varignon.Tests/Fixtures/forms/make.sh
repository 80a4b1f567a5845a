#!/bin/sh
# Makes the fixtures of this folder with other tools than Varignon.
# Debian: gdal-bin python3-gdal python3-xlwt osmium-tool zip.
set -eu
cd "$(dirname "$0")"
rm -f plots-* plots.gpkg plots.xls* town.osm.*
ogr2ogr -t_srs EPSG:2249 -lco ENCODING=CP1252 plots-feet.shp plots.geojson
zip -q plots-feet.zip plots-feet.*
ogr2ogr -t_srs EPSG:32619 -nln plots plots.gpkg plots.geojson
ogr2ogr -t_srs EPSG:3857 plots-mercator.geojson plots.geojson
ogr2ogr -lco GEOMETRY=AS_WKT plots-wkt.csv plots.geojson
ogr2ogr -nln Notes -dialect sqlite -sql "SELECT 'See the next sheet' AS note" plots.xlsx plots.geojson
centroids="SELECT name, weight, code, Y(Centroid(geometry)) AS lat, X(Centroid(geometry)) AS lon FROM plots"
ogr2ogr -update -nln Plots -dialect sqlite -sql "$centroids" plots.xlsx plots.geojson
/usr/bin/python3 - <<'PYTHON'
import xlwt
from osgeo import ogr
book = xlwt.Workbook()
source = ogr.Open("plots.xlsx")
sheet = book.add_sheet("Plots")
heading = [["Our plots"], [], ["name", "weight", "code", "lat", "lon"]]
plots = [list(feature.items().values()) for feature in source.GetLayer("Plots")]
for r, row in enumerate(heading + plots):
    for c, cell in enumerate(row):
        sheet.write(r, c, cell)
book.save("plots.xls")
PYTHON
osmium cat town.osm -o town.osm.pbf -f pbf,add_metadata=false
gzip -nk town.osm
codes="2056|2154|2249|2263|3035|3067|3375|3448|4230|4267|5070|5514|5880"
codes="$codes|23700|25832|26986|27700|28355|28992|3068|31370|31467|32618|32733"
/usr/bin/python3 ../../../../src/Varignon.IO/Geography/make-epsg.py probes | grep -E "^($codes)," >projected.csv
