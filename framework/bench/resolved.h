/* Configuration written back as YAML that stands alone: nothing extended, defaults spelt out, and
 * paths absolute. */
#ifndef BENCH_RESOLVED_H
#define BENCH_RESOLVED_H

#include "host/stack.h"

void resolved_write_stack(FILE *stream, const wend_stack *stack);

/* Only the stack's "robot" and "tolerance", as a suite has them. */
void resolved_write_robot(FILE *stream, const wend_stack *stack);

/* A path, made absolute, as a YAML scalar. */
void resolved_write_path(FILE *stream, const char *path);

#endif
