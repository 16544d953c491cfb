#!/bin/sh
# In each state space, OMPL finds a path that passes Wend's checks, and finds it again from the same
# seed. Then it races Wend's own RRT-Connect, and both solve every case.
# usage: test.sh WEND PLUGIN
set -eu
wend=$1
plugin=$2

path() {
    "$wend" plan "$1" --set "robot.reverse=$2" --set 'optimizers=[]' --planner "$plugin" --seed "$3" \
        --map demo --start 2,2,0 --goal 27,11,90deg --json | grep '"status": "ok"' | grep -o '"path".*'
}

for stack in ackermann differential holonomic; do
    for reverse in true false; do
        first=$(path $stack $reverse 1)
        other=$(path $stack $reverse 2)
        test "$(path $stack $reverse 1)" = "$first"
        test "$other" != "$first"
    done
done

rm -rf race
"$wend" compare demo-plan --planner rrt_connect --planner "$plugin" --out race
test "$(grep -c '"status": "ok"' race/results.jsonl)" = 12
