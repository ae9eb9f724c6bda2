/* SPDX-License-Identifier: GPL-2.0 */
/* The machine that makes real loads and stores, through devices of the module. */
#ifndef TOOL_REPLAYER_H
#define TOOL_REPLAYER_H

#include "machine.h"
#include "setup.h"
#include "workload.h"

/* Leases a device for each member, on a scratch file, and a pool if the setup needs one. */
struct machine *new_replayer(const struct setup *setup, const struct workload *workload);

#endif
