/* FMI 1.0 for co-simulation, the only version that EnergyPlus imports.
 *
 * Its symbols start with the model identifier, so every FMU of this version has the same one.
 */
#include "instance.h"

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT __attribute__((visibility("default")))
#endif
#define FMI(name) nodal_fmu_fmi##name

enum { LAST_SUCCESSFUL_TIME = 2 };
typedef char Boolean;

typedef struct {
    Logger logger;
    void *allocate_memory, *free_memory, *step_finished;
} Callbacks;

/* Never a warning, which EnergyPlus takes as fatal. */
static int status(bool succeeded) { return succeeded ? STATUS_OK : STATUS_ERROR; }

EXPORT const char *FMI(GetTypesPlatform)(void) { return "standard32"; }

EXPORT const char *FMI(GetVersion)(void) { return "1.0"; }

EXPORT int FMI(SetDebugLogging)(void *c, Boolean on) { return status(instance_set_verbose(c, on)); }

EXPORT void *FMI(InstantiateSlave)(const char *name, const char *guid, const char *location,
                                   const char *mime_type, double timeout, Boolean visible,
                                   Boolean interactive, Callbacks host, Boolean verbose) {
    Log log = {.logger = host.logger, .context_is_instance = true, .verbose = verbose};
    return instance_create(name, guid, location, log);
}

EXPORT void FMI(FreeSlaveInstance)(void *c) { instance_free(c); }

EXPORT int FMI(InitializeSlave)(void *c, double start, Boolean has_stop, double stop) {
    return status(instance_set_start(c, start) && instance_initialize(c));
}

EXPORT int FMI(TerminateSlave)(void *c) { return status(instance_terminate(c)); }

EXPORT int FMI(ResetSlave)(void *c) { return status(instance_reset(c)); }

EXPORT int FMI(DoStep)(void *c, double time, double step, Boolean is_new) {
    return status(instance_step(c, time, step));
}

EXPORT int FMI(CancelStep)(void *c) {
    return status(instance_fail(c, "No step of this FMU is ever pending."));
}

EXPORT int FMI(GetReal)(void *c, const unsigned vr[], size_t n, double v[]) {
    return status(instance_get(c, vr, n, v));
}

EXPORT int FMI(SetReal)(void *c, const unsigned vr[], size_t n, const double v[]) {
    return status(instance_set(c, vr, n, v));
}

#define OTHER_TYPE(name)                                                          \
    EXPORT int FMI(name)(void *c, const unsigned vr[], size_t n, const void *v) { \
        return status(instance_other_type(c, n));                                 \
    }
OTHER_TYPE(GetInteger)
OTHER_TYPE(GetBoolean)
OTHER_TYPE(GetString)
OTHER_TYPE(SetInteger)
OTHER_TYPE(SetBoolean)
OTHER_TYPE(SetString)

#define NO_DERIVATIVES(name)                                                                   \
    EXPORT int FMI(name)(void *c, const unsigned vr[], size_t n, const int order[], void *v) { \
        return status(n == 0 || instance_fail(c, "This FMU takes and gives no derivatives.")); \
    }
NO_DERIVATIVES(SetRealInputDerivatives)
NO_DERIVATIVES(GetRealOutputDerivatives)

EXPORT int FMI(GetRealStatus)(void *c, int kind, double *v) {
    return kind == LAST_SUCCESSFUL_TIME ? status(instance_time(c, v)) : STATUS_DISCARD;
}

#define NO_STATUS(name) \
    EXPORT int FMI(name)(void *c, int kind, void *v) { return STATUS_DISCARD; }
NO_STATUS(GetStatus)
NO_STATUS(GetIntegerStatus)
NO_STATUS(GetBooleanStatus)
NO_STATUS(GetStringStatus)
