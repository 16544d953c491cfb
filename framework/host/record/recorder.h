/* Records a drive: all that reaches the navigator from outside, and what it made of that.
 *
 * Records gather in one buffer while a worker writes the other. In real time nothing here blocks or
 * allocates, apart from opening, closing and a change of map, config or zones: if the disk falls a
 * whole buffer behind, the recording ends there and the robot drives on. Calls need the navigator's
 * lock, and do nothing if the recorder is NULL. */
#ifndef HOST_RECORD_RECORDER_H
#define HOST_RECORD_RECORDER_H

#include "host/record/layouts.h"

struct planning;
struct recorder;

/* Leaves `*recorder` NULL if the stack asks for no recording. */
wend_status recorder_open(const wend_navigator *navigator, const wend_navigator_options *options,
                          struct recorder **recorder, wend_error *error);
void recorder_close(struct recorder *recorder);

/* Between cycles. */
void record_goals(struct recorder *recorder, const wend_goal *goals, uint32_t count);
void record_cancel(struct recorder *recorder);
void record_clear(struct recorder *recorder);
void record_commit(struct recorder *recorder);
void record_new_map(struct recorder *recorder, struct move_record move);
void record_placing(struct recorder *recorder, struct move_record move);
void record_hold(struct recorder *recorder, bool holds);
void record_retuning(struct recorder *recorder, uint32_t kinds);
void record_zones(struct recorder *recorder, const wend_node *zones);

/* Within one. */
void record_report(struct recorder *recorder, wend_status status, wend_driver_report report);
void record_frame(struct recorder *recorder, wend_sensor_frame frame);
void record_job(struct recorder *recorder, bool is_planner);
void record_note(struct recorder *recorder, const char *text);

/* At its end. */
void record_cycle(struct recorder *recorder);

struct cycle_record cycle_record_of(const wend_navigator *navigator);

#endif
