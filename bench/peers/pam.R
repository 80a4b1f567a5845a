# FasterPAM from R's cluster package, from one random start. It knows no weights.
# Usage: Rscript pam.R POINTS.csv P SEED SITES.csv. Prints the seconds of the solve, its distance matrix included.
arguments <- commandArgs(trailingOnly = TRUE)
points <- read.csv(arguments[1])[, 1:2]
count <- as.integer(arguments[2])
set.seed(as.integer(arguments[3]))
seconds <- system.time(
  fit <- cluster::pam(points, count, variant = "faster", nstart = 1, keep.diss = FALSE, keep.data = FALSE)
)[["elapsed"]]
write.csv(points[fit$id.med, ], arguments[4], row.names = FALSE)
cat(seconds)
