/* The rules. Each runs in a child, and from `defaults` on is handed a loaded subject. */
#ifndef CHECK_RULES_H
#define CHECK_RULES_H

#include "check/subject.h"

#include <wend/kit/geometry.h>

struct verdict judge_exports(struct subject *subject);
struct verdict judge_descriptor(struct subject *subject);
struct verdict judge_defaults(struct subject *subject);
struct verdict judge_lifecycle(struct subject *subject);
struct verdict judge_two_instances(struct subject *subject);
struct verdict judge_repeatability(struct subject *subject);
struct verdict judge_deadline(struct subject *subject);
struct verdict judge_cancellation(struct subject *subject);
struct verdict judge_output(struct subject *subject);

/* What a library says that it holds. It is full if the library's list has no end. */
struct roll {
    struct {
        int32_t kind;
        char name[64];
    } plugins[257];
    uint32_t count;
};

/* A child's job, from a path to a roll. */
void list_plugins(void *path, void *result);

#endif
