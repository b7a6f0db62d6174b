/* One instance of the model: the slave in its child process, whichever FMI version calls it.
 *
 * Each function returns false after it has logged the cause, and accepts a NULL instance.
 */
#ifndef INSTANCE_H
#define INSTANCE_H

#include <stdbool.h>
#include <stddef.h>

/* The statuses and the logger of FMI 1.0 and 2.0 are alike. */
enum { STATUS_OK, STATUS_WARNING, STATUS_DISCARD, STATUS_ERROR };
typedef void (*Logger)(void *context, const char *name, int status, const char *category,
                       const char *format, ...);

typedef struct {
    Logger logger;
    void *context;
    bool context_is_instance; /* as FMI 1.0 has it */
    bool verbose;
} Log;

typedef struct Instance Instance;

typedef struct {
    size_t size;
    char bytes[];
} State;

Instance *instance_create(const char *name, const char *guid, const char *location, Log log);
void instance_free(Instance *instance);
bool instance_set_verbose(Instance *instance, bool verbose);
bool instance_fail(Instance *instance, const char *message);

bool instance_reset(Instance *instance);
bool instance_set_start(Instance *instance, double time);
bool instance_initialize(Instance *instance);
bool instance_step(Instance *instance, double time, double step);
bool instance_terminate(Instance *instance);

bool instance_get(Instance *instance, const unsigned references[], size_t count, double values[]);
bool instance_set(Instance *instance, const unsigned references[], size_t count,
                  const double values[]);
bool instance_time(Instance *instance, double *time);
/* For integers, booleans and strings, of which the model has none. */
bool instance_other_type(Instance *instance, size_t count);

/* These two replace `*state`, which is NULL or an earlier state. `free` releases a state. */
bool instance_save(Instance *instance, State **state);
bool instance_parse_state(Instance *instance, const char *bytes, size_t size, State **state);
bool instance_restore(Instance *instance, const State *state);

#endif
