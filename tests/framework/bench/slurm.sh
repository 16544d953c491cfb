#!/bin/sh
# Runs scripts/compare.sbatch on a real Slurm of one node, and checks that the merged shards are the
# trials of an unsharded run. It needs root, so it is run by hand, from the project's root. The
# cluster lives in namespaces of its own, with only a loopback interface, and ends with this script.
set -eu
if [ "${1:-}" != --inside ]; then
    scripts/packages iproute2 jq munge slurm-client slurmctld slurmd
    exec unshare --net --uts --pid --fork --kill-child --mount-proc timeout 300 "$0" --inside
fi
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo takes IPv4 to be switched off
hostname localhost
PATH=$(realpath "${WEND_BUILD:-build}")/framework:$PATH
job=$PWD/scripts/compare.sbatch
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
chmod 755 .

export SLURM_CONF="$scratch/slurm.conf"
cat >"$SLURM_CONF" <<END
ClusterName=wend
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
END
mungekey --create --keyfile munge.key
munged --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" --pid-file "$scratch/munge.pid" \
    --log-file "$scratch/munge.log" --seed-file "$scratch/munge.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &

set -- demo-plan --planner rrt_connect --planner hybrid_astar --seeds 4
timeout 200 sbatch --wait --array=1-3 "$job" results "$@" || { tail ./*.log ./*.out; exit 1; }
wend report results/shard-* --out merged
wend compare "$@" --out whole >/dev/null
for run in whole merged; do
    jq -c '[.case, .stack, .seed, .status, .path]' $run/results.jsonl >$run.txt
done
cmp whole.txt merged.txt
echo "$(sinfo --version): $(grep -c '"ok"' merged.txt) merged trials equal the unsharded run's"
