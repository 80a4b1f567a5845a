"""The textbook p-median MIP in PuLP with CBC.

Usage: mip.py POINTS.csv P SEED SITES.csv. Prints the seconds to build and solve it.
"""

import csv
import math
import sys
import time

import pulp

EARTH_RADIUS_KM = 6371.0088

points, count, _, sites = sys.argv[1:]
with open(points, encoding="utf-8") as file:
    header, *rows = csv.reader(file)
rows = [[float(cell) for cell in row] for row in rows]


def distance(a, b):
    if header[0] != "lat":
        return math.dist(a[:2], b[:2])
    lat_a, lon_a, lat_b, lon_b = map(math.radians, a[:2] + b[:2])
    north_south = math.sin((lat_a - lat_b) / 2) ** 2
    east_west = math.sin((lon_a - lon_b) / 2) ** 2
    haversine = north_south + math.cos(lat_a) * math.cos(lat_b) * east_west
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))


started = time.perf_counter()
every = range(len(rows))
model = pulp.LpProblem("median", pulp.LpMinimize)
is_open = [pulp.LpVariable(f"y{j}", cat="Binary") for j in every]
serves = [[pulp.LpVariable(f"x{i}_{j}", lowBound=0) for j in every] for i in every]
model += pulp.lpSum(rows[i][2] * distance(rows[i], rows[j]) * serves[i][j] for i in every for j in every)
model += pulp.lpSum(is_open) == int(count)
for i in every:
    model += pulp.lpSum(serves[i]) == 1
    for j in every:
        model += serves[i][j] <= is_open[j]
model.solve(pulp.COIN_CMD(msg=False))
print(time.perf_counter() - started)

chosen = [rows[j][:2] for j in every if is_open[j].value() > 0.5]
with open(sites, "w", encoding="utf-8", newline="") as file:
    csv.writer(file).writerows([header[:2], *chosen])
