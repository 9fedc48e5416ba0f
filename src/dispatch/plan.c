/* Building plans, a piece at a time.  Threads that race to build a piece build
   equal ones, so it does not matter whose stays.  */

#include "dispatch/plan.h"

#include "dispatch/rank.h"
#include "tables/demand.h"
#include "types/value-type.h"

static scm_t_bits search_tag;

enum
{
  STEP_TEST,
  STEP_POSITION,
  STEP_PASSED,
  STEP_FAILED,
  STEP_SEARCH,
  STEP_SIZE
};

/* Where instances are ranked, each set of them that calls match has a branch
   of its own.  Branches beyond this many steps are built and not kept.  */
#define KEPT_STEPS(table) (4096 + 16 * (table)->count)

/* So many of the first arguments may pick the candidates.  */
#define CLUE_LIMIT 8

/* What the pieces of one plan share.  */
struct planner
{
  const struct table *table;
  const struct spec *spec;
  const struct query *query;
  const void *query_block;
  const struct candidates *candidates;
  _Atomic size_t steps;
};

/* How far a search has come.  Where instances are ranked, tests that run no
   user's code are put off to the end, when a match may have made them idle.  */
struct progress
{
  uint64_t serial; /* The candidates below this are still to be tried.  */
  SCM matches;     /* Those that have matched, oldest first.  */
  SCM postponed;
};

/* A search that waits for the value tests of one instance.  */
struct search
{
  scm_t_bits tag;
  struct planner *planner;
  struct instance *instance;
  bool hopeless; /* It cannot match, but its tests must be run.  */
  struct progress progress;
  _Atomic (void *) rest; /* The plan if this one does not; or NULL.  */
};

/* The tests of one instance.  */

struct trial
{
  /* A list of (test . position), the last first.  A list in place of the
     position has those that must all be lists, or none.  */
  SCM tests;
  SCM visible;   /* Its tail up to the last test that runs users' code.  */
  bool hopeless; /* Passing them all is still no match.  */
};

static value_key
car_key (const struct query *query, size_t position)
{
  return query->is_refined ? query->keys[query->count + position] : KEY_IGNORED;
}

static void
try_conjunct (struct trial *trial, const struct type *type, size_t position,
              const struct query *query)
{
  const enum verdict verdict
      = type_verdict (type, query->keys[position], car_key (query, position));
  if (verdict == VERDICT_NO)
    *trial = (struct trial){ trial->visible, trial->visible, true };
  else if (verdict != VERDICT_YES)
    trial->tests
        = scm_acons (type->test, scm_from_size_t (position), trial->tests);
  if (verdict == VERDICT_RUN)
    trial->visible = trial->tests;
}

static bool
demands_may_hold (const struct planner *planner,
                  const struct instance *instance)
{
  const value_key *keys = planner->query->keys;
  for (size_t i = 1; instance->is_generic && i < planner->query->count; i++)
    if (one_type_verdict (keys[demand_leader (planner->spec, instance, i)],
                          keys[i])
        == VERDICT_NO)
      return false;
  return true;
}

/* Add the tests for the demands that keys do not settle.  */
static void
try_demands (struct trial *trial, const struct planner *planner,
             const struct instance *instance)
{
  const value_key *keys = planner->query->keys;
  SCM groups = SCM_EOL;
  for (size_t i = 1; i < planner->query->count; i++)
    {
      const size_t leader = demand_leader (planner->spec, instance, i);
      if (leader == i
          || one_type_verdict (keys[leader], keys[i]) == VERDICT_YES)
        continue;
      SCM key = scm_from_size_t (leader);
      SCM others = scm_assq_ref (groups, key);
      groups
          = scm_assq_set_x (groups, key,
                            scm_cons (scm_from_size_t (i),
                                      scm_is_true (others) ? others : SCM_EOL));
    }
  for (; scm_is_pair (groups); groups = SCM_CDR (groups))
    trial->tests = scm_acons (SCM_BOOL_F, SCM_CAR (groups), trial->tests);
}

static struct trial
try_instance (const struct planner *planner, const struct instance *instance)
{
  const struct query *query = planner->query;
  struct trial trial = { SCM_EOL, SCM_EOL, false };
  if (planner->spec->role == SPEC_OVERLOAD)
    trial.hopeless = !instance_takes (instance, query->count);
  trial.hopeless = trial.hopeless || !demands_may_hold (planner, instance);

  for (size_t position = 0; !trial.hopeless && position < query->count;
       position++)
    {
      const size_t variable = spec_variable (planner->spec, position);
      if (variable == UNMARKED)
        continue;
      const struct type *type = instance_type (instance, variable);
      while (type->form == TYPE_PARAMETRIC)
        type = type->parts[0];
      if (type->form != TYPE_INTERSECTION)
        try_conjunct (&trial, type, position, query);
      else
        for (size_t i = 0; !trial.hopeless && i < type->count; i++)
          try_conjunct (&trial, type->parts[i], position, query);
    }
  if (instance->is_generic && !trial.hopeless)
    try_demands (&trial, planner, instance);
  return trial;
}

static SCM
make_step (struct search *search, SCM test, SCM position, SCM passed)
{
  SCM step = scm_c_make_vector (STEP_SIZE, SCM_BOOL_F);
  SCM_SIMPLE_VECTOR_SET (step, STEP_TEST, test);
  SCM_SIMPLE_VECTOR_SET (step, STEP_POSITION, position);
  SCM_SIMPLE_VECTOR_SET (step, STEP_PASSED, passed);
  SCM_SIMPLE_VECTOR_SET (step, STEP_SEARCH, to_scm (search));
  atomic_fetch_add_explicit (&search->planner->steps, 1, memory_order_relaxed);
  return step;
}

/* Steps that lead to NEXT if the arguments at POSITIONS are all lists, or none
   is.  */
static SCM
make_demand_steps (struct search *search, SCM positions, SCM next)
{
  SCM list_p = module_value ("guile", "list?");
  SCM not_list_p = scheme_procedure ("types known", "not-list?");
  SCM all = next, none = next;
  for (SCM rest = SCM_CDR (positions); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    {
      all = make_step (search, list_p, SCM_CAR (rest), all);
      none = make_step (search, not_list_p, SCM_CAR (rest), none);
    }
  SCM first = make_step (search, list_p, SCM_CAR (positions), all);
  SCM_SIMPLE_VECTOR_SET (first, STEP_FAILED, none);
  return first;
}

static SCM
make_steps (struct planner *planner, struct instance *instance,
            struct progress progress, const struct trial *trial)
{
  struct search *search = allocate_smob (search_tag, sizeof *search);
  search->planner = planner;
  search->instance = instance;
  search->progress = progress;
  search->hopeless = trial->hopeless;

  SCM next = SCM_BOOL_F;
  for (SCM rest = trial->tests; scm_is_pair (rest); rest = SCM_CDR (rest))
    next = scm_is_pair (SCM_CDAR (rest))
               ? make_demand_steps (search, SCM_CDAR (rest), next)
               : make_step (search, SCM_CAAR (rest), SCM_CDAR (rest), next);
  return next;
}

/* The search.  */

/* For `next-instance' among ranked instances: whether INSTANCE had its turn. */
static bool
already_taken (const struct planner *planner, const struct instance *instance)
{
  const struct query *query = planner->query;
  const struct instance *after = query->after;
  if (!after || !planner->spec->ranked)
    return false;
  if (instance == instance_origin (after) || instance == after)
    return true;
  if (planner->spec->role == SPEC_OVERLOAD
      && !instance_takes (after, query->count))
    return false;
  return rank_beats (planner->spec, query->count, instance, after);
}

static SCM
with_match (SCM matches, const struct instance *instance)
{
  SCM older = SCM_EOL;
  for (; scm_is_pair (matches)
         && ((struct instance *)from_scm (SCM_CAR (matches)))->serial
                < instance->serial;
       matches = SCM_CDR (matches))
    older = scm_cons (SCM_CAR (matches), older);
  return scm_reverse_x (older, scm_cons (to_scm (instance), matches));
}

/* A demand may walk two whole lists, so those that have one come last.  */
static SCM
postpone (SCM postponed, const struct instance *instance,
          const struct trial *trial)
{
  return scm_is_pair (SCM_CDAR (trial->tests))
             ? scm_append (
                 scm_list_2 (postponed, scm_list_1 (to_scm (instance))))
             : scm_cons (to_scm (instance), postponed);
}

static bool
is_beaten (const struct planner *planner, const struct instance *instance,
           SCM matches)
{
  for (; scm_is_pair (matches); matches = SCM_CDR (matches))
    if (rank_beats (planner->spec, planner->query->count,
                    from_scm (SCM_CAR (matches)), instance))
      return true;
  return false;
}

static SCM
finish_search (struct planner *planner, struct progress progress)
{
  progress.serial = 0;
  while (scm_is_pair (progress.postponed))
    {
      struct instance *instance = from_scm (SCM_CAR (progress.postponed));
      progress.postponed = SCM_CDR (progress.postponed);
      if (!is_beaten (planner, instance, progress.matches))
        {
          const struct trial trial = try_instance (planner, instance);
          return make_steps (planner, instance, progress, &trial);
        }
    }
  if (scm_is_pair (progress.matches))
    return rank_outcome (planner->spec, planner->query->count,
                         progress.matches);
  return planner->table->layer.below
             ? scm_make_variable (to_scm (planner->table))
             : unmatched_outcome (planner->spec, planner->query->after);
}

static SCM
search_on (struct planner *planner, struct progress progress)
{
  const struct filing *filing = &planner->table->filing;
  for (struct instance *instance
       = filing_before (filing, planner->candidates, progress.serial);
       instance;
       instance = filing_before (filing, planner->candidates, progress.serial))
    {
      progress.serial = instance->serial;
      const struct trial trial = try_instance (planner, instance);
      if ((trial.hopeless && scm_is_null (trial.tests))
          || already_taken (planner, instance))
        continue;
      if (scm_is_null (trial.tests) && !planner->spec->ranked)
        return chosen_outcome (instance, planner->spec);
      if (scm_is_null (trial.tests))
        progress.matches = with_match (progress.matches, instance);
      else if (planner->spec->ranked && scm_is_null (trial.visible))
        progress.postponed = postpone (progress.postponed, instance, &trial);
      else
        return make_steps (planner, instance, progress, &trial);
    }
  return finish_search (planner, progress);
}

static const struct candidates *
candidates_for (const struct table *table, const struct spec *spec,
                const struct query *query)
{
  struct clue clues[CLUE_LIMIT];
  size_t count = 0;
  for (size_t position = 0; position < query->count && count < CLUE_LIMIT;
       position++)
    {
      const size_t variable = spec_variable (spec, position);
      bool is_new = variable != UNMARKED;
      for (size_t i = 0; i < count; i++)
        is_new &= clues[i].variable != variable;
      if (is_new)
        clues[count++] = (struct clue){ variable, query->keys[position],
                                        car_key (query, position) };
    }
  return filing_candidates (&table->filing, clues, count, query->is_refined);
}

SCM
make_plan (const struct table *table, const struct spec *spec,
           const struct query *query, const void *query_block)
{
  struct planner *planner = allocate (sizeof *planner);
  planner->table = table;
  planner->spec = spec;
  planner->query = query;
  planner->query_block = query_block;
  planner->candidates = candidates_for (table, spec, query);
  const uint64_t serial
      = query->after && !spec->ranked ? query->after->serial : NEWEST;
  return search_on (planner, (struct progress){ serial, SCM_EOL, SCM_EOL });
}

static SCM
plan_if_refused (struct search *search)
{
  void *rest = atomic_load_explicit (&search->rest, memory_order_acquire);
  if (!rest)
    {
      rest = from_scm (search_on (search->planner, search->progress));
      atomic_store_explicit (&search->rest, rest, memory_order_release);
    }
  return to_scm (rest);
}

static SCM
plan_if_accepted (const struct search *search)
{
  struct planner *planner = search->planner;
  if (!planner->spec->ranked)
    return chosen_outcome (search->instance, planner->spec);
  struct progress progress = search->progress;
  progress.matches = with_match (progress.matches, search->instance);
  return search_on (planner, progress);
}

/* Primitives.  */

static SCM
plan_branch_x (SCM step, SCM passed)
{
  const char *const who = "%plan-branch!";
  if (!SCM_I_IS_MUTABLE_VECTOR (step)
      || SCM_SIMPLE_VECTOR_LENGTH (step) != STEP_SIZE)
    wrong_type (who, "a step", step);
  struct search *search = checked_smob (
      SCM_SIMPLE_VECTOR_REF (step, STEP_SEARCH), search_tag, who, "a step");
  const struct planner *planner = search->planner;

  const bool accepted = scm_is_true (passed) && !search->hopeless;
  const bool keep = !accepted || !planner->spec->ranked
                    || planner->steps < KEPT_STEPS (planner->table);
  SCM plan = accepted ? plan_if_accepted (search) : plan_if_refused (search);
  if (keep)
    {
      atomic_thread_fence (memory_order_release);
      SCM_SIMPLE_VECTOR_SET (
          step, scm_is_true (passed) ? STEP_PASSED : STEP_FAILED, plan);
    }
  return plan;
}

void
init_plan (void)
{
  search_tag = scm_make_smob_type ("dispatch-search", 0);
}

void
define_plan_primitives (void)
{
  define_primitive ("%plan-branch!", 2, 0, plan_branch_x);
}
