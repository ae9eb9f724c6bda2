// SPDX-License-Identifier: GPL-2.0
/* The replayer: makes each reference a real load or store, through devices of the module. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>
#include <pagelab/ioctl.h>
#include <pagelab/policy.h>
#include <pagelab/portable.h>

#include "core/settings.h"
#include "lib/alloc.h"
#include "lib/device.h"
#include "lib/message.h"
#include "lib/scratch.h"
#include "lib/sysfs.h"
#include "lib/vector.h"
#include "live/stats.h"
#include "trace/load.h"
#include "replayer.h"

/* Each page of the trace starts with a stamp, so that wrong or stale contents are noticed. */
struct stamp {
	u64 page;			/* its place, inverted, so that a page of zeroes is wrong */
	u64 stores;			/* how many the page has had */
	u64 first_store;		/* never read; the first store of a write goes here */
};

struct replayed {
	const struct member *member;
	struct device dev;
	int file, fd;
	char *map;
	u64 *stores;			/* to each page of the trace so far */
};

struct replayer {
	struct machine machine;
	char *pool, *pool_dir;
	bool sampled;			/* no hit is announced, as in a plain program */
	size_t page_size;
	size_t last;			/* the member that was referenced last */
	size_t nr_members;
	struct replayed members[MAX_MEMBERS];
};

static struct replayer *replayer_of(struct machine *m)
{
	return container_of(m, struct replayer, machine);
}

static struct pagelab_step step(const struct replayed *replayed, u64 next_use)
{
	struct pagelab_step step = { .next_use = next_use };

	if (ioctl(replayed->fd, PAGELAB_STEP, &step))
		die("%s: %m", replayed->dev.node);
	return step;
}

/* A reference to a page that is mapped takes no fault, so the module has to be told of it. */
static void announce(const struct replayed *replayed, u64 place, bool write, u64 next_use)
{
	struct pagelab_reference reference = { next_use, place, write };

	if (ioctl(replayed->fd, PAGELAB_ANNOUNCE, &reference))
		die("%s: %m%s", replayed->dev.node,
		    errno == ENOTTY ? "; the module is older than this command, so load it anew" : "");
}

static struct pagelab_step replay_status(struct machine *m, size_t member)
{
	return step(&replayer_of(m)->members[member], PAGELAB_NEVER);
}

static void check_stamp(const struct replayed *replayed, u32 page, struct stamp found,
			const char *where)
{
	if (found.page != ~replayed->member->place[page] || found.stores != replayed->stores[page])
		die("page %s has the wrong contents in %s: version %llu of file page %llu, not %llu of %llu",
		    page_name(replayed->member->trace, page), where, found.stores, ~found.page,
		    replayed->stores[page], replayed->member->place[page]);
}

static void replay_reference(struct machine *m, size_t member, u64 place, bool write, u64 next_use)
{
	struct replayer *replayer = replayer_of(m);
	struct replayed *replayed = &replayer->members[member];
	struct stamp *stamp = (void *)(replayed->map + place * replayer->page_size), found;
	u32 page = page_at(replayed->member, place);

	if (replayer->last != member)
		replay_status(m, replayer->last);
	replayer->last = member;
	if (replayer->sampled)
		step(replayed, next_use);
	else
		announce(replayed, place, write, next_use);

	/* A write begins with a plain store, since arm64 reports an atomic add's fault as a read. */
	if (write)
		__atomic_store_n(&stamp->first_store, 1, __ATOMIC_RELAXED);
	found.stores = write ? __atomic_fetch_add(&stamp->stores, 1, __ATOMIC_SEQ_CST) :
			       __atomic_load_n(&stamp->stores, __ATOMIC_SEQ_CST);
	found.page = __atomic_load_n(&stamp->page, __ATOMIC_SEQ_CST);
	check_stamp(replayed, page, found, replayed->dev.node);
	replayed->stores[page] += write;
}

static void settle_all(struct machine *m)
{
	size_t i;

	for (i = 0; i < replayer_of(m)->nr_members; i++)
		replay_status(m, i);
}

static void replay_tick(struct machine *m)
{
	struct replayer *replayer = replayer_of(m);
	size_t i;

	settle_all(m);
	for (i = 0; i < replayer->nr_members; i++)
		sysfs_write(replayer->members[i].dev.dir, "tick", "1");
	if (replayer->pool) {
		sysfs_write(replayer->pool_dir, "tick", "1");
		settle_all(m);
	}
}

static void replay_counters(struct machine *m, size_t member, u64 *values)
{
	settle_all(m);
	read_counters(&replayer_of(m)->members[member].dev, values);
}

static void replay_frames(struct machine *m, size_t member, struct frame_views *views)
{
	FILE *listing = open_debugfs(&replayer_of(m)->members[member].dev, "frames");
	struct frame_view view;
	char line[256];

	while (fgets(line, sizeof(line), listing)) {
		if (sscanf(line, "%u %llu %d %d %d %*u %63[^\n]", &view.frame, &view.page,
			   &view.referenced, &view.dirty, &view.hand, view.state) != 6)
			continue;
		if (!strcmp(view.state, "-"))
			view.state[0] = '\0';
		vector_push(views, view);
	}
	fclose(listing);
}

/* Every store has to be in the file once the device has let go of its pages. */
static void check_file(const struct replayed *replayed, size_t page_size)
{
	const struct member *member = replayed->member;
	struct stamp found;
	u32 page;

	sysfs_write(replayed->dev.dir, "reset", "1");
	for (page = 0; page < member->trace->original.length; page++) {
		if (!replayed->stores[page])
			continue;
		if (pread(replayed->file, &found, sizeof(found), member->place[page] * page_size) < 0)
			die("cannot read the scratch file: %m");
		check_stamp(replayed, page, found, "the backing file");
	}
}

static void replay_destroy(struct machine *m)
{
	struct replayer *replayer = replayer_of(m);
	size_t i;

	for (i = 0; i < replayer->nr_members; i++) {
		struct replayed *replayed = &replayer->members[i];

		check_file(replayed, replayer->page_size);
		munmap(replayed->map, replayed->member->pages * replayer->page_size);
		close(replayed->fd);
		remove_device(&replayed->dev);
		close(replayed->file);
		free(replayed->stores);
	}
	if (replayer->pool)
		sysfs_write(POOL_CLASS, "remove", "%s", replayer->pool);
	free(replayer->pool);
	free(replayer->pool_dir);
	free(replayer);
}

static int stamped_file(const struct member *member, size_t page_size)
{
	int fd = open_scratch(member->pages * page_size);
	size_t page;

	for (page = 0; page < member->trace->original.length; page++) {
		struct stamp stamp = { .page = ~member->place[page] };

		if (pwrite(fd, &stamp, sizeof(stamp), member->place[page] * page_size) < 0)
			die("cannot fill a scratch file in %s: %m; set TMPDIR to another folder",
			    scratch_dir());
	}
	return fd;
}

static void add_member(struct replayer *replayer, const struct setup *setup,
		       const struct member *member)
{
	size_t index = replayer->nr_members++;
	struct replayed *replayed = &replayer->members[index];

	replayed->member = member;
	replayed->dev = lease_device();
	sysfs_write(replayed->dev.dir, "interval_ms", "0");
	sysfs_write(replayed->dev.dir, "direct_io", "0");
	configure_device(&replayed->dev, setup, index, replayer->pool);
	/* A machine that has to default to another mode must say so, and not count differently. */
	if (setup->sampled)
		sysfs_write(replayed->dev.dir, "tracking", "%s",
			    pl_tracking_names[tracking_of(setup->tuning)]);
	else
		sysfs_write(replayed->dev.dir, "recheck", "0");

	replayed->file = stamped_file(member, replayer->page_size);
	replayed->stores = xcalloc(member->trace->original.length, sizeof(*replayed->stores));
	attach_scratch(&replayed->dev, replayed->file);
	replayed->fd = open_device(&replayed->dev);
	replayed->map = mmap(NULL, member->pages * replayer->page_size, PROT_READ | PROT_WRITE,
			     MAP_SHARED, replayed->fd, 0);
	if (replayed->map == MAP_FAILED)
		die("cannot map %s: %m", replayed->dev.node);
}

static void add_pool(struct replayer *replayer, const struct setup *setup)
{
	replayer->pool = lease_pool();
	replayer->pool_dir = xsprintf(POOL_CLASS "/%s", replayer->pool);
	sysfs_write(replayer->pool_dir, "interval_ms", "0");
	configure_pool(replayer->pool_dir, setup);
}

static void on_bus_error(int signal)
{
	static const char message[] = "pagelab: the device could not read its scratch file\n";

	(void)!write(STDERR_FILENO, message, sizeof(message) - 1);
	_exit(EXIT_FAILURE);
}

struct machine *new_replayer(const struct setup *setup, const struct workload *workload)
{
	struct replayer *replayer = xcalloc(1, sizeof(*replayer));
	u64 preloaded = setup->tuning->preload_count;
	size_t i;

	replayer->machine = (struct machine){
		replay_reference, replay_tick, replay_status, replay_counters, replay_frames,
		replay_destroy
	};
	replayer->sampled = setup->sampled;
	replayer->page_size = sysconf(_SC_PAGESIZE);
	signal(SIGBUS, on_bus_error);
	if (setup->tuning->pooled)
		add_pool(replayer, setup);
	for (i = 0; i < workload->nr_members; i++)
		add_member(replayer, setup, &workload->members[i]);

	settle_all(&replayer->machine);
	for (i = 0; i < workload->nr_members && preloaded; i++)
		sysfs_write(replayer->members[i].dev.dir, "preload", "%llu-%llu",
			    workload->members[i].preload_first,
			    workload->members[i].preload_first + preloaded - 1);
	return &replayer->machine;
}
