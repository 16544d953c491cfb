#!/bin/sh
# Runs one comparison as a Slurm job array, a shard to each task. A task that is requeued or
# submitted again resumes. Afterwards: wend report DIR/shard-* --out DIR/merged
#
# usage: sbatch --array=1-N compare.sbatch DIR SUITE [OPTION OF WEND COMPARE]...
#
# To run only some shards again: SHARDS=N sbatch --array=3,7 compare.sbatch ...
# Every node needs the same wend, on PATH or in $WEND, and the same files. Add --exclusive to sbatch
# for timings that other jobs do not disturb.
#SBATCH --job-name=wend-compare
#SBATCH --ntasks=1
#SBATCH --requeue
set -eu
folder=${1:?give a folder for the results, and then the arguments of wend compare}
shift
shard=${SLURM_ARRAY_TASK_ID:?submit this with sbatch --array=1-N}

exec "${WEND:-wend}" compare "$@" --jobs "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$shard/${SHARDS:-$SLURM_ARRAY_TASK_MAX}" --out "$folder/shard-$shard"
