#include "launch.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define PYTHON_VARIABLE "NODAL_FMU_PYTHON"
#define GREETING "\1nodal-fmu 1\n" /* as in runtime/script.py */

enum { GREETING_PATIENCE_MS = 30000, LONGEST_PREAMBLE = 65536 };

__attribute__((format(printf, 2, 3))) static void append(char *report, const char *format, ...) {
    size_t used = strlen(report);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(report + used, REPORT_SIZE - used, format, arguments);
    va_end(arguments);
}

static bool first_line(const char *folder, const char *name, char line[PATH_SIZE]) {
    char path[2 * PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = open_for_reading(path);
    if (!file) return false;
    if (!fgets(line, PATH_SIZE, file)) line[0] = 0;
    fclose(file);
    line[strcspn(line, "\r\n")] = 0;
    return line[0] != 0;
}

/* Whether `folder`, or the folder "resources" in it, holds the slave. Leaves that in `folder`. */
static bool holds_slave(char folder[PATH_SIZE]) {
    char module[PATH_SIZE];
    if (first_line(folder, "slavemodule.txt", module)) return true;
    strncat(folder, "/resources", PATH_SIZE - 1 - strlen(folder));
    return first_line(folder, "slavemodule.txt", module);
}

/* From FMU/binaries/PLATFORM/LIBRARY to FMU. */
static void climb_to_root(char *path) {
    char *end = path + strlen(path);
    for (int levels = 3; levels > 0 && end > path;) {
        end--;
        if (*end == '/' || *end == '\\') levels--;
    }
    *end = 0;
}

static void path_of_uri(const char *uri, char path[PATH_SIZE]) {
    bool encoded = strncmp(uri, "file:", 5) == 0;
    if (encoded) {
        uri += 5;
        if (strncmp(uri, "//localhost/", 12) == 0) uri += 11;
        if (strncmp(uri, "///", 3) == 0) uri += 2;
        if (uri[0] == '/' && uri[1] && uri[2] == ':') uri += 1; /* a drive letter */
    }
    size_t length = 0;
    for (; *uri && length < PATH_SIZE - 1; uri++) {
        if (encoded && *uri == '%' && isxdigit((uint8_t)uri[1]) && isxdigit((uint8_t)uri[2])) {
            path[length++] = (char)strtol((char[]){uri[1], uri[2], 0}, NULL, 16);
            uri += 2;
        } else {
            path[length++] = *uri;
        }
    }
    path[length] = 0;
}

bool find_resources(const char *location, char folder[PATH_SIZE]) {
    /* Hosts spell the location in many ways, so it serves only if they have moved the library. */
    if (library_path(folder)) {
        climb_to_root(folder);
        if (holds_slave(folder)) return true;
    }
    if (!location) return false;
    path_of_uri(location, folder);
    return holds_slave(folder);
}

/* Skips what a wrapper or a site script prints first. The program may not be Python at all. */
static bool greets(Child *child) {
    size_t matched = 0;
    for (int count = 0; GREETING[matched] && count < LONGEST_PREAMBLE; count++) {
        char byte;
        if (!child_stirs_within(child, GREETING_PATIENCE_MS) || !child_read(child, &byte, 1))
            return false;
        matched = byte == GREETING[matched] ? matched + 1 : byte == GREETING[0];
    }
    return !GREETING[matched];
}

static Child *try_python(const char *python, const char *origin, const char *script, char *report) {
    char obstacle[PATH_SIZE] = {0}, fate[FATE_SIZE];
    uint32_t size;
    append(report, "\n- %s (%s): ", python, origin);
    Child *child = child_start(python, script);
    if (!child) {
        append(report, "not found, or cannot be started");
        return NULL;
    }
    /* After its greeting, the script tells what keeps it from running: nothing, if all is well. */
    bool answered = greets(child) && child_read(child, &size, sizeof size) &&
                    size < sizeof obstacle && child_read(child, obstacle, size);
    if (answered && size == 0) return child;
    child_stop(child, fate);
    if (answered) append(report, "%s", obstacle);
    else append(report, "did not answer as Python 3 does (%s)", fate);
    return NULL;
}

Child *launch(const char *resources, char report[REPORT_SIZE]) {
    char module[PATH_SIZE] = "", script[3 * PATH_SIZE], python[PATH_SIZE];
    Child *child = NULL;
    first_line(resources, "slavemodule.txt", module);
    snprintf(script, sizeof script, "%s/%s.py", resources, module);
    snprintf(report, REPORT_SIZE, "Found no Python that can run this FMU.");
    if (environment_variable(PYTHON_VARIABLE, python)) {
        child = try_python(python, "from " PYTHON_VARIABLE, script, report);
        append(report, "\n- The Python recorded in the FMU and those on PATH are tried only when "
                       "that variable is not set.");
    } else {
        append(report, "\n- " PYTHON_VARIABLE " is not set.");
        if (first_line(resources, "python.txt", python))
            child = try_python(python, "recorded in the FMU", script, report);
        if (!child) child = try_python("python3", "on PATH", script, report);
        if (!child) child = try_python("python", "on PATH", script, report);
    }
    append(report, "\nInstall Python 3.11 or later with the packages listed in the FMU's "
                   "resources/requirements.txt, and set " PYTHON_VARIABLE " to its full path.");
    return child;
}
