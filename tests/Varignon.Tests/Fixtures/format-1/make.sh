#!/bin/sh
# Saves the plans of this folder, except plan.json. They stand for the files that users have kept, so only release
# 0.1.0 may make them, and a change that stops one from verifying is a fault of the change. The inputs are made up.
# A plan's name begins with the kind of its certificate.
set -eu
cd "$(dirname "$0")"
[ "$(varignon --version)" = 0.1.0 ]

save() {
  name=$1
  shift
  varignon "$@" --quiet -o "$name.json" >/dev/null
  # The one edit: the absolute path of this folder is replaced.
  sed -i 's|^  "directory": ".*",$|  "directory": ".",|' "$name.json"
}

save unavoidable solve farms.csv -p 10 --site-cost 2
save unavoidable-cover solve farms.csv -p 2 --objective cover --radius 9
save convexity solve farms.csv -p 1
save radii solve farms.csv -p 3
save radii-earth solve towns.csv -p 2 --units mi --weighting sqrt
save radii-existing solve farms.csv --existing old.csv --site-cost 25
save radii-forbidden solve farms.csv -p 3 --forbidden marsh.geojson
save multipliers solve farms.csv -p 2 --candidates dairies.csv
save multipliers-existing solve farms.csv -p 3 --candidates dairies.csv --existing old.csv --round nearest
save multipliers-costs solve farms.csv --candidates quotes.csv --capacity none
save multipliers-network solve farms.csv -p 2 --network lanes.csv
save multipliers-network-spacing solve farms.csv -p 2 --network lanes.csv --spacing 2 --direction from-site
save multipliers-matrix-branching solve --matrix minutes.csv -p 2
save load-multipliers solve farms.csv -p 3 --candidates quotes.csv
save load-multipliers-split solve farms.csv -p 3 --candidates dairies.csv --capacity 9 --split
save load-multipliers-anywhere solve farms.csv -p 3 --capacity 10 --min-load 8 --existing old.csv
save load-multipliers-concave solve farms.csv --candidates dairies.csv --unit-cost 12 --unit-cost-exponent 0.5
save covering-center solve farms.csv -p 2 --objective center
save covering-center-network solve farms.csv -p 3 --objective center --network lanes.csv
save covering-cover solve farms.csv -p 2 --objective cover --radius 3
save covering-cover-candidates solve farms.csv -p 2 --objective cover --radius 4 --candidates dairies.csv
save covering-fewest solve towns.csv --objective fewest --radius 90
save masses-convexity solve farms.csv -p 1 --objective centrum --k 3
save masses-radii solve farms.csv -p 2 --objective centrum --share 0.5
save masses-multipliers solve farms.csv -p 2 --objective center --blend 0.5 --candidates dairies.csv
save fewer-radii solve farms.csv --objective fewest --mean-distance 3
save fewer-multipliers solve farms.csv --objective fewest --mean-distance 3.5 --candidates dairies.csv
save fewer-covering solve farms.csv --objective fewest --radius 4 --share 0.8 --candidates dairies.csv
save reduced solve farms.csv -p 2 --objective cover --radius 4 --candidates dairies.csv --capacity 8
save capacity solve farms.csv -p 2 --objective cover --radius 8 --capacity 6
save alone solve farms.csv -p 1 --objective anti-centrum --k 2
save alone-separation solve farms.csv -p 2 --objective anti-centrum --k 2 --separation 6
save alone-candidates solve farms.csv -p 2 --objective anti-centrum --k 2 --candidates dairies.csv

# The objective does not use these lists' cost columns, but the saved sites show their costs.
save covering-center-costs solve farms.csv -p 2 --objective center --candidates rents.csv
save covering-center-existing-cost solve farms.csv -p 2 --objective center --existing old-rent.csv
save covering-cover-costs solve farms.csv -p 2 --objective cover --radius 4 --candidates rents.csv
save covering-fewest-costs solve farms.csv --objective fewest --radius 5 --candidates rents.csv

# Sites that share a place, and an id or the lack of one.
save load-multipliers-twins solve farms.csv -p 3 --candidates twins.csv
save multipliers-twins-both-open solve farms.csv -p 4 --candidates twins.csv
save multipliers-twins solve farms.csv -p 2 --candidates twins.csv --capacity none
save load-multipliers-unnamed solve farms.csv -p 4 --candidates unnamed.csv --existing unnamed-old.csv
save load-multipliers-unnamed-both-open solve farms.csv -p 4 --candidates unnamed.csv

# These have no certificate.
save no-bound solve farms.csv -p 2 --no-bound
save evaluated evaluate farms.csv --sites quotes.csv
save evaluated-center evaluate farms.csv --sites rents.csv --objective center --existing old.csv
save evaluated-matrix evaluate --matrix minutes.csv --sites chosen.csv
