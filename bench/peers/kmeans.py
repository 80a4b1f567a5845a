"""scikit-learn's weighted KMeans(n_init=10).

Usage: kmeans.py POINTS.csv P SEED SITES.csv. Prints the seconds of the fit alone.
"""

import sys
import time

import numpy as np
from sklearn.cluster import KMeans

points, count, seed, sites = sys.argv[1:]
with open(points, encoding="utf-8") as file:
    axes = file.readline().strip().split(",")[:2]
table = np.loadtxt(points, delimiter=",", skiprows=1)

# Degrees of longitude are shortened to the length they have at the mean latitude.
stretch = np.ones(2)
if axes[0] == "lat":
    stretch[1] = np.cos(np.radians(table[:, 0].mean()))
flat = table[:, :2] * stretch
started = time.perf_counter()
fit = KMeans(int(count), n_init=10, random_state=int(seed)).fit(flat, sample_weight=table[:, 2])
print(time.perf_counter() - started)
np.savetxt(sites, fit.cluster_centers_ / stretch, delimiter=",", header=",".join(axes), comments="")
