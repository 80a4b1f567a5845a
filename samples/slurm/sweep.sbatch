#!/bin/bash
# One shard of a sweep for each task of a job array. Every task gets the same arguments:
#
#   sbatch --array=1-8 sweep.sbatch 8 towns.csv -p 1..200 --results runs
#
# The first argument is the number of shards. It is not taken from Slurm, so that a task which was cancelled
# can be submitted again by itself, with --array=3. When all have ended, gather the results:
#
#   varignon sweep towns.csv -p 1..200 --results runs -o sweep.html
#
#SBATCH --job-name=varignon-sweep
#SBATCH --output=varignon-sweep-%A-%a.log
set -euo pipefail
shards=$1
shift
case " $* " in
  *" --results "* | *" --results="*) ;;
  *) echo "Give --results with a folder that all nodes share; nothing would be saved without it." >&2 && exit 2 ;;
esac
exec "${VARIGNON:-varignon}" sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/$shards" --threads "${SLURM_CPUS_PER_TASK:-1}" --quiet
