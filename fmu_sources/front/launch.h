/* Finding the FMU's files, and a Python that can run them. */
#ifndef LAUNCH_H
#define LAUNCH_H

#include "system.h"

enum { REPORT_SIZE = 8192 };

/* The resources folder: that beside this library, or else that which the host names. */
bool find_resources(const char *location, char folder[PATH_SIZE]);

/* A child that is ready for requests; or NULL, with the causes and the remedy in `report`. */
Child *launch(const char *resources, char report[REPORT_SIZE]);

#endif
