#include <stdlib.h>
#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/roster.h>

static size_t find(const wend_roster *roster, const char *name)
{
    size_t index = 0;
    while (index < roster->count && strcmp(roster->entries[index].name, name) != 0)
        index++;
    return index;
}

static bool enrol(wend_roster *roster, const char *name)
{
    if (find(roster, name) < roster->count)
        return true;
    const char *copy = wend_arena_copy(&roster->names, name, strlen(name) + 1);
    if (!copy || !WEND_RESERVE(roster->entries, roster->capacity, roster->count + 1))
        return false;
    roster->entries[roster->count++] = (struct wend_roster_entry){copy, -INFINITY};
    return true;
}

bool wend_roster_init(wend_roster *roster, wend_list names)
{
    *roster = (wend_roster){.takes_any = names.count == 0};
    for (uint32_t i = 0; i < names.count; i++)
        if (!enrol(roster, ((const char *const *)names.items)[i]))
            return false;
    return true;
}

void wend_roster_free(wend_roster *roster)
{
    free(roster->entries);
    wend_arena_free(&roster->names);
}

void wend_roster_reset(wend_roster *roster)
{
    roster->is_out_of_memory = false;
    for (size_t i = 0; i < roster->count; i++)
        roster->entries[i].heard = -INFINITY;
}

uint32_t wend_roster_hear(wend_roster *roster, const wend_sensor_frame *frame)
{
    if (roster->takes_any && !enrol(roster, frame->sensor))
        roster->is_out_of_memory = true;
    size_t index = find(roster, frame->sensor);
    if (index == roster->count)
        return WEND_NOT_LISTED;
    roster->entries[index].heard = wend_max(roster->entries[index].heard, frame->stamp);
    return (uint32_t)index;
}

double wend_roster_age(const wend_roster *roster, double now)
{
    double age = roster->count == 0 || roster->is_out_of_memory ? INFINITY : 0;
    for (size_t i = 0; i < roster->count; i++)
        age = wend_max(age, now - roster->entries[i].heard);
    return age;
}
