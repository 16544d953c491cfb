#!/bin/sh
# Puts a fuzz target's seeds in a folder. Those in Wend's own formats are made afresh, by the program.
# usage: seeds.sh TARGET FOLDER WEND
set -eu
target=$1 wend=$3
kept=$(cd "$(dirname "$0")" && pwd)/seeds/$target
mkdir -p "$2"
seeds=$(cd "$2" && pwd)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

cat >room.yaml <<END
bounds: [0, 0, 2, 1.5]
obstacles: [[[1, 1.25], [1.5, 1.25], [1.5, 1.5]]]
circles: [[0, 1.5, 0.1]]
END
robot='{drive: differential, radius: 0.2, max_speed: 1, max_accel: 4}'
cat >stack.yaml <<END
robot: $robot
world: {resolution: 0.25}
layers: [static]
planner: grid_astar
controller: pure_pursuit
navigator: {control_rate: 5}
guard: {watchdog: 1}
driver: {plugin: sim, lidar: {beams: 4, rate: 2}}
END

make_recordings() {
    "$wend" map room.yaml --stack stack.yaml --out cells.yaml
    "$wend" plan stack.yaml --map cells.yaml --start 0.5,0.5,0 --goal 0.8,0.5 --dump "$seeds/plan.wend"
    "$wend" drive stack.yaml --map room.yaml --start 0.5,0.5,0 --goal 0.8,0.5 --record "$seeds/drive.wend" \
        --set 'record={plans: always, folder: dumps}'
    cp dumps/* "$seeds"
}

make_results() {
    for task in plan drive; do
        cat >suite.yaml <<END
{task: $task, robot: $robot, map: room.yaml, cases: [{id: a, start: [0.5, 0.5, 0], goal: [0.8, 0.5]}]}
END
        cp stack.yaml rival.yaml
        "$wend" compare suite.yaml --stack stack.yaml --stack rival.yaml --seeds 1 --jobs 1 --out $task
        printf '%s\n@@@\n%s\n' "$(tr -d '\n' <$task/run.json)" "$(cat $task/results.jsonl)" >"$seeds/$task"
    done
}

make_upload() {
    "$wend" plan stack.yaml --map room.yaml --start 0.5,0.5,0 --goal 0.8,0.5 --dump plan.wend
    echo 'POST /api/replay' | cat - plan.wend >"$seeds/replay"
}

case $target in
api) make_upload >/dev/null ;;
recording) make_recordings >/dev/null ;;
results) make_results >/dev/null ;;
esac
[ ! -d "$kept" ] || cp "$kept"/* "$seeds"
