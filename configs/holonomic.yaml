# The differential stack for a robot that can also move sideways.
extends: differential
robot: omni
