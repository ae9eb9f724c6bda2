// SPDX-License-Identifier: GPL-2.0
/*
 * touch_trace TICK POLICIES FRAMES [SETTING VALUE]... <TRACE: a plain program. For each policy it
 * maps a device, touches the trace's pages, writes "tick" after every TICK of them, and prints
 * the misses. The trace has a page on each line, with "w" after it for a store.
 */
#include "../lib/lab.h"

#define MOST 100000

static long pages[MOST], length, highest;
static bool stores[MOST];

static void read_trace(void)
{
	char line[64], *end;

	for (; length < MOST && fgets(line, sizeof(line), stdin); length++) {
		pages[length] = strtol(line, &end, 10);
		stores[length] = strchr(end, 'w');
		highest = pages[length] > highest ? pages[length] : highest;
	}
}

static void touch_all(const struct lab *lab, long tick)
{
	long i;

	for (i = 0; i < length; i++) {
		if (stores[i])
			poke(lab->map + pages[i] * PAGE, i);
		else
			peek(lab->map + pages[i] * PAGE);
		if (tick && (i + 1) % tick == 0)
			put(lab->dir, "tick", "1");
	}
}

int main(int argc, char **argv)
{
	const char *gap = "";
	struct lab *lab;
	char *policy;
	int i;

	must(argc >= 4);
	read_trace();
	lab = attached_device(new_backing_file((highest + 1) * PAGE), atol(argv[3]), "fifo");
	for (; (policy = strsep(&argv[2], ",")); gap = " ") {
		put(lab->dir, "policy", "%s", policy);
		for (i = 4; i + 1 < argc; i += 2)
			put(lab->dir, argv[i], "%s", argv[i + 1]);
		put(lab->dir, "reset", "1");
		map_device(lab);
		touch_all(lab, atol(argv[1]));
		unmap_device(lab);
		printf("%s%ld", gap, counter(lab, "misses"));
	}
	putchar('\n');
	return 0;
}
