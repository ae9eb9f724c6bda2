// SPDX-License-Identifier: GPL-2.0
/* What goes wrong when a policy runs. */
#include <dlfcn.h>
#include <stdlib.h>

#include "core/settings.h"
#include "engine/policies.h"
#include "behaviour.h"
#include "explain.h"
#include "sanitizers.h"
#include "scenarios.h"
#include "shrink.h"
#include "watch.h"

/* Between these limits a scan of all frames costs 16 times more, and a heap under twice. */
#define FEW_FRAMES	64
#define MANY_FRAMES	1024
#define MOST_GROWTH	4
/* A cost below this many steps a call is too small to matter, however it grows. */
#define SMALL_COST	32
#define STALL_MS	1000

/* Built-in policies may use each other, so they share one library. */
static const char *library_for(const struct subject *subject)
{
	static const char *builtin;
	char *source = subject->source;

	if (!subject->is_builtin)
		return build_sanitized(&(struct words){ &source, 1 });
	if (!builtin)
		builtin = build_sanitized(builtin_sources());
	return builtin;
}

/* Fills in @bench->ops, or returns why it cannot. */
static const char *load(const struct subject *subject, struct bench *bench)
{
	void *handle = dlopen(bench->library, RTLD_NOW);
	const struct pagelab_policy_ops *const *loadable;
	struct pl_why why;

	if (!handle)
		return xsprintf("it cannot be loaded: %s", dlerror());
	loadable = dlsym(handle, "pagelab_loadable_policy");
	if (subject->is_builtin)
		bench->ops = dlsym(handle, builtin_symbol(subject->name));
	else if (loadable)
		bench->ops = *loadable;
	if (!bench->ops)
		return "it does not end with module_pagelab_policy(its_ops)";
	return pl_check_policy(bench->ops, &why) ? xsprintf("%s", why.text) : NULL;
}

static void check_name(const struct bench *bench, struct findings *findings)
{
	if (is_builtin_name(bench->ops->name))
		vector_push(findings, ((struct finding){
			false, "ops", { bench->source },
			xsprintf("a built-in policy is called %s too, so the kernel will refuse this one",
				 bench->ops->name)
		}));
}

static bool has_finding(const struct findings *findings, const char *kind)
{
	size_t i;

	for (i = 0; i < findings->length; i++)
		if (!strcmp(findings->at[i].kind, kind))
			return true;
	return false;
}

/* Plays @script, and reports what it shows. Returns false after an error. */
static bool try_script(struct bench *bench, const struct script *script, bool shorten,
		       struct findings *findings, struct outcome *outcome)
{
	struct trial trial = run_trial(bench, script);
	struct finding finding = {};

	*outcome = trial.outcome;
	if (outcome->fault && !(outcome->fault == FAULT_SLOW && has_finding(findings, "cost"))) {
		struct script shown = copy_without(script, outcome->events, script->length);

		if (shorten)
			shrink(bench, &shown, &trial);
		finding = explain(bench, &shown, &trial);
		vector_push(findings, finding);
		free(shown.at);
	}
	free(trial.report);
	if (outcome->fault != FAULT_FALLBACK)
		return !finding.is_error;

	/* One such warning is enough, and the rest of the script may show an error. */
	bench->stop_at_fallback = false;
	return try_script(bench, script, shorten, findings, outcome);
}

static bool measure(struct bench *bench, u32 frames, struct findings *findings,
		    struct outcome *outcome)
{
	struct script script = steady_scenario(frames);
	bool ok = try_script(bench, &script, true, findings, outcome);

	free(script.at);
	return ok;
}

static bool check_cost(struct bench *bench, struct findings *findings)
{
	struct outcome few, many;
	int i;

	if (!measure(bench, FEW_FRAMES, findings, &few) ||
	    !measure(bench, MANY_FRAMES, findings, &many))
		return false;
	for (i = 0; i < NR_OPERATIONS; i++) {
		u64 before = few.steps[i] / (few.calls[i] ?: 1);
		u64 after = many.steps[i] / (many.calls[i] ?: 1);
		/* A tick is expected to visit every frame. */
		u64 expected = i == OP_TICK ? before * (MANY_FRAMES / FEW_FRAMES) : before;

		if (after > SMALL_COST && after > MOST_GROWTH * expected)
			vector_push(findings, ((struct finding){
				false, "cost", locate_operation(bench, i),
				xsprintf("the cost of %s() grows with the frames: %llu steps a call with %d, and %llu with %d",
					 operation_names[i], before, FEW_FRAMES, after, MANY_FRAMES)
			}));
	}
	return true;
}

static void run_scenarios(struct bench *bench, struct findings *findings)
{
	bool ok = true, measured = false;
	struct outcome outcome;
	struct script script;
	unsigned int i;

	for (i = 0; ok && make_scenario(i, bench->ops, &script); i++) {
		/* The cost comes first, since a costly policy is stopped in the largest scripts. */
		if (script.frames > MANY_FRAMES && !measured) {
			ok = check_cost(bench, findings);
			measured = true;
		}
		ok = ok && try_script(bench, &script, true, findings, &outcome);
		free(script.at);
	}
}

void check_behaviour(const struct subject *subject, const struct check_plan *plan,
		     struct findings *findings)
{
	struct bench bench = {
		.source = subject->source, .library = library_for(subject), .seconds = plan->seconds,
		.stall_ms = STALL_MS, .stop_at_fallback = true,
	};
	const char *refusal = load(subject, &bench);
	struct outcome outcome;
	struct script script;

	if (refusal) {
		vector_push(findings, ((struct finding){ true, "ops", { subject->source }, refusal }));
		return;
	}
	if (!subject->is_builtin)
		check_name(&bench, findings);
	if (plan->refs) {
		script = parse_script(plan->refs, plan->frames, bench.ops);
		try_script(&bench, &script, false, findings, &outcome);
		free(script.at);
	} else {
		run_scenarios(&bench, findings);
	}
}
