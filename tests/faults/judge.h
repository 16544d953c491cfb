/* Says whether a collision could have been avoided. It goes by the scene, the simulator's true
 * motion and the scans that reached the stack, and shares nothing with the guard or the layers. */
#ifndef TESTS_FAULTS_JUDGE_H
#define TESTS_FAULTS_JUDGE_H

#include "scene.h"

#include <wend/ext/simulator.h>
#include <wend/robot.h>
#include <wend/sensor.h>

/* The caller fills in the first group, and the rest starts out zero. */
struct judge {
    const struct scene *scene;
    const wend_robot *robot;

    wend_simulator_truth *trace; /* a row each control cycle */
    struct sighting {
        wend_point point; /* where a beam truly ended */
        double taken, delivered;
    } * sightings;
    size_t row_count, row_capacity, sighting_count, sighting_capacity;
    bool was_misled; /* about its pose, so that the map was no help */
};

struct collision {
    double time, speed;
    wend_point point;
    double there_from; /* when the obstacle appeared */
    double known_from; /* when the stack was first told of that place; infinite for never */
    double spare_m;    /* by how much braking from then on would have stopped short of it */
};

void judge_note_truth(struct judge *judge, wend_simulator_truth truth);

/* A scan from the middle of the robot, as it is handed to the stack. */
void judge_note_scan(struct judge *judge, const wend_sensor_frame *scan, double now);

/* For a trace whose last row is the first with a collision. */
struct collision judge_collision(const struct judge *judge);

/* It is then as new. */
void judge_free(struct judge *judge);

#endif
