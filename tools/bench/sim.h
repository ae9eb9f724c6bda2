/* SPDX-License-Identifier: GPL-2.0 */
/* The rows that time the simulator. */
#ifndef BENCH_SIM_H
#define BENCH_SIM_H

/*
 * Measures and prints them. @pagelab is the path of the command. The traces are
 * written to the current folder, which has to be a scratch one.
 */
void sim_rows(const char *pagelab);

#endif
