/* A plain FMI 2.0 master that knows nothing of Python. master.py is its other end.
 *
 * Each line of stdin is "COMMAND SLOT ARGUMENTS", and is answered by "= STATUS VALUE".
 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fmi2FunctionTypes.h"

#ifdef _WIN32
#include <windows.h>
static void *load(const char *path) {
    wchar_t wide[4096];
    MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, 4096);
    return LoadLibraryW(wide);
}
#define dlsym(library, name) (void *)GetProcAddress(library, name)
#define dlclose FreeLibrary
#else
#include <dlfcn.h>
static void *load(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
#endif

#define FUNCTION(name) ((fmi2##name##TYPE *)dlsym(slot->library, "fmi2" #name))
#define CALL(name, ...) FUNCTION(name)(slot->instance, ##__VA_ARGS__)
#define IS(word) (strcmp(command, word) == 0)

typedef struct {
    void *library;
    fmi2Component instance;
    fmi2FMUstate state;
} Slot;

static void logger(void *environment, fmi2String name, fmi2Status status, fmi2String category,
                   fmi2String format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprintf(format, arguments);
    va_end(arguments);
    printf("\n");
}

static const fmi2CallbackFunctions callbacks = {logger, calloc, free, NULL, NULL};

static int perform(const char *command, Slot *slot, const char *text, double *value) {
    double first = 0, second = 0;
    sscanf(text, "%lf %lf", &first, &second);
    fmi2ValueReference reference = (fmi2ValueReference)first;
    if (IS("load")) return (slot->library = load(text)) ? fmi2OK : fmi2Fatal;
    if (IS("instantiate")) {
        slot->instance = FUNCTION(Instantiate)("one", fmi2CoSimulation, text, "", &callbacks, 0, 0);
        return slot->instance ? fmi2OK : fmi2Error;
    }
    if (IS("start"))
        return CALL(SetupExperiment, 0, 0, first, 0, 0) | CALL(EnterInitializationMode) |
               CALL(ExitInitializationMode);
    if (IS("set")) return CALL(SetReal, &reference, 1, &second);
    if (IS("get")) return CALL(GetReal, &reference, 1, value);
    if (IS("step")) return CALL(DoStep, first, second, 0);
    if (IS("save")) return CALL(GetFMUstate, &slot->state);
    if (IS("restore")) return CALL(SetFMUstate, slot->state);
    if (IS("reset")) return CALL(Reset);
    if (IS("terminate")) return CALL(Terminate);
    if (IS("free")) {
        CALL(FreeFMUstate, &slot->state);
        CALL(FreeInstance);
        return fmi2OK;
    }
    if (IS("unload")) {
        dlclose(slot->library);
        return fmi2OK;
    }
    return fmi2Fatal;
}

int main(void) {
    static Slot slots[64];
    char line[4096], command[32];
    int number, used;
    while (fgets(line, sizeof line, stdin)) {
        line[strcspn(line, "\r\n")] = 0;
        if (sscanf(line, "%31s %d %n", command, &number, &used) != 2 || number >= 64) return 2;
        double value = 0;
        int status = perform(command, &slots[number], line + used, &value);
        printf("= %d %.17g\n", status, value);
        fflush(stdout);
    }
    return 0;
}
