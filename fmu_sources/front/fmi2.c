/* FMI 2.0 for co-simulation. The standard's own header checks each signature. */
#include <stdlib.h>
#include <string.h>

#include "fmi2Functions.h"
#include "instance.h"

/* Lets a test tell, without a compiler, which sources a binary was built from. */
FMI2_Export const char nodal_fmu_source_digest[] = SOURCE_DIGEST;

static fmi2Status status(bool succeeded) { return succeeded ? fmi2OK : fmi2Error; }

static fmi2Status no_derivatives(fmi2Component c) {
    return status(instance_fail(c, "This FMU takes and gives no derivatives."));
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t count,
                               const fmi2String categories[]) {
    return status(instance_set_verbose(c, on));
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String location,
                              const fmi2CallbackFunctions *host, fmi2Boolean visible,
                              fmi2Boolean verbose) {
    Log log = {.logger = host ? (Logger)host->logger : NULL,
               .context = host ? host->componentEnvironment : NULL,
               .verbose = verbose};
    if (type == fmi2CoSimulation) return instance_create(name, guid, location, log);
    if (log.logger)
        log.logger(log.context, name, STATUS_ERROR, "logStatusError",
                   "This FMU is for co-simulation; import it as such.");
    return NULL;
}

void fmi2FreeInstance(fmi2Component c) { instance_free(c); }

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start, fmi2Boolean has_stop, fmi2Real stop) {
    return status(instance_set_start(c, start));
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return status(c != NULL); }

fmi2Status fmi2ExitInitializationMode(fmi2Component c) { return status(instance_initialize(c)); }

fmi2Status fmi2Terminate(fmi2Component c) { return status(instance_terminate(c)); }

fmi2Status fmi2Reset(fmi2Component c) { return status(instance_reset(c)); }

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean no_going_back) {
    return status(instance_step(c, time, step));
}

fmi2Status fmi2CancelStep(fmi2Component c) {
    return status(instance_fail(c, "No step of this FMU is ever pending."));
}

fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference vr[], size_t n, fmi2Real v[]) {
    return status(instance_get(c, vr, n, v));
}

fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference vr[], size_t n,
                       const fmi2Real v[]) {
    return status(instance_set(c, vr, n, v));
}

#define OTHER_TYPE(function, Type)                                                            \
    fmi2Status function(fmi2Component c, const fmi2ValueReference vr[], size_t n, Type v[]) { \
        return status(instance_other_type(c, n));                                             \
    }
OTHER_TYPE(fmi2GetInteger, fmi2Integer)
OTHER_TYPE(fmi2GetBoolean, fmi2Boolean)
OTHER_TYPE(fmi2GetString, fmi2String)
OTHER_TYPE(fmi2SetInteger, const fmi2Integer)
OTHER_TYPE(fmi2SetBoolean, const fmi2Boolean)
OTHER_TYPE(fmi2SetString, const fmi2String)

fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *state) {
    return status(state && instance_save(c, (State **)state));
}

fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate state) {
    return status(instance_restore(c, state));
}

fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *state) {
    if (state) {
        free(*state);
        *state = NULL;
    }
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate state, size_t *size) {
    if (!state) return status(instance_fail(c, "The state to measure is NULL."));
    *size = ((State *)state)->size;
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate saved, fmi2Byte bytes[],
                                 size_t size) {
    const State *state = saved;
    if (!state || size < state->size)
        return status(instance_fail(c, "The state is NULL, or larger than the room for it."));
    memcpy(bytes, state->bytes, state->size);
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size,
                                   fmi2FMUstate *state) {
    State *parsed = NULL; /* The standard does not say that `*state` is initialised here. */
    if (!state || !instance_parse_state(c, bytes, size, &parsed)) return fmi2Error;
    *state = parsed;
    return fmi2OK;
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknown[],
                                        size_t unknowns, const fmi2ValueReference known[],
                                        size_t knowns, const fmi2Real seed[], fmi2Real v[]) {
    return no_derivatives(c);
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference vr[], size_t n,
                                       const fmi2Integer order[], const fmi2Real v[]) {
    return n ? no_derivatives(c) : fmi2OK;
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference vr[], size_t n,
                                        const fmi2Integer order[], fmi2Real v[]) {
    return n ? no_derivatives(c) : fmi2OK;
}

/* A status that is not available is answered with fmi2Discard. */
fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Real *v) {
    return kind == fmi2LastSuccessfulTime ? status(instance_time(c, v)) : fmi2Discard;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Boolean *v) {
    if (kind != fmi2Terminated) return fmi2Discard;
    *v = fmi2False;
    return fmi2OK;
}

#define NO_STATUS(function, Type) \
    fmi2Status function(fmi2Component c, const fmi2StatusKind kind, Type *v) { return fmi2Discard; }
NO_STATUS(fmi2GetStatus, fmi2Status)
NO_STATUS(fmi2GetIntegerStatus, fmi2Integer)
NO_STATUS(fmi2GetStringStatus, fmi2String)
