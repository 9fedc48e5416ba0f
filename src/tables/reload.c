/* Counting loadings, and placing instances.  */

#include "tables/reload.h"

#include "types/shallow.h"

struct loading
{
  SCM module;
  _Atomic uint32_t number;
  /* Guile may run one `define-module' twice, so a loading only counts as over
     if it has declared something.  */
  _Atomic bool has_declared;
};

/* From a module's tag.  Threads can share only the weak sort of table.  */
static SCM loadings;

static struct loading *
loading_of (SCM tag)
{
  SCM found = scm_hashq_ref (loadings, tag, SCM_BOOL_F);
  if (scm_is_true (found))
    return from_scm (found);
  struct loading *loading = allocate (sizeof *loading);
  loading->module = SCM_BOOL_F;
  scm_hashq_set_x (loadings, tag, to_scm (loading));
  return loading;
}

static SCM
site_field (SCM site, size_t index)
{
  return SCM_SIMPLE_VECTOR_LENGTH (site) > index
             ? SCM_SIMPLE_VECTOR_REF (site, index)
             : SCM_BOOL_F;
}

static bool
sites_share_file (SCM a, SCM b)
{
  return scm_is_string (site_field (a, SITE_FILE))
         && scm_is_true (scm_equal_p (site_field (a, SITE_FILE),
                                      site_field (b, SITE_FILE)));
}

static bool
site_precedes (SCM a, SCM b)
{
  SCM first = site_field (a, SITE_LINE), second = site_field (b, SITE_LINE);
  return SCM_I_INUMP (first) && SCM_I_INUMP (second)
         && SCM_I_INUM (first) < SCM_I_INUM (second) && sites_share_file (a, b);
}

/* The first of REPLACED that an earlier loading of TAG declared, or NULL.  */
static const struct instance *
earlier_self (SCM replaced, SCM tag, uint32_t number)
{
  for (; scm_is_pair (replaced); replaced = SCM_CDR (replaced))
    {
      const struct instance *old = from_scm (SCM_CAR (replaced));
      if (scm_is_eq (site_module (old->site), tag)
          && layer_annex (&old->layer)->loading.number < number)
        return old;
    }
  return NULL;
}

/* An instance of the loading NUMBER from the file of INSTANCE, or NULL.  If
   that is wanted, it is the OLDEST.  */
static const struct instance *
not_yet_replaced (const struct table *table, const struct instance *instance,
                  uint32_t number, bool oldest)
{
  SCM tag = site_module (instance->site);
  const struct instance *found = NULL;
  for (int kept = 0;
       kept <= 1 && scm_is_string (site_field (instance->site, SITE_FILE));
       kept++)
    {
      const struct loading_mark mark = { number, kept };
      for (const struct instance *old
           = table_loaded_before (table, tag, mark, NEWEST);
           old && (oldest || !found);
           old = table_loaded_before (table, tag, mark, old->serial))
        if ((!found || old->serial < found->serial)
            && sites_share_file (instance->site, old->site))
          found = old;
    }
  return found;
}

static bool
may_overlap (const struct instance *a, const struct instance *b)
{
  for (size_t i = 0; i < a->type_count; i++)
    if (shallowly_disjoint (NEW_PROOF, instance_type (a, i),
                            instance_type (b, i)))
      return false;
  return true;
}

/* Whether the loading NUMBER has made one the newest that could hide INSTANCE.
 */
static bool
follows_newest (const struct table *table, const struct instance *instance,
                uint32_t number)
{
  SCM tag = site_module (instance->site);
  const struct loading_mark mark = { number, false };
  for (const struct instance *other
       = table_loaded_before (table, tag, mark, NEWEST);
       other; other = table_loaded_before (table, tag, mark, other->serial))
    if (may_overlap (other, instance))
      return true;
  return false;
}

static uint64_t
first_free_serial (const struct table *table, uint64_t serial, SCM replaced)
{
  for (;; serial++)
    {
      const struct instance *other
          = index_before (table->filing.index, BUCKET_ALL, serial + 1);
      if (!other || other->serial != serial
          || scm_is_true (scm_memq (to_scm (other), replaced)))
        return serial;
    }
}

/* The instance at whose place INSTANCE belongs, or just after it; or NULL.  */
static const struct instance *
neighbour (const struct table *table, const struct instance *instance,
           SCM replaced, const struct loading *loading, uint32_t number)
{
  SCM tag = site_module (instance->site);
  if (follows_newest (table, instance, number))
    return NULL;
  const struct instance *previous = table_loaded_before (
      table, tag, (struct loading_mark){ number, true }, NEWEST);
  const struct instance *old = earlier_self (replaced, tag, number);
  if (old)
    return previous && previous->serial > old->serial ? previous : old;

  /* One that was added to the file goes where the file has it.  */
  if (scm_is_pair (replaced)
      || !scm_is_eq (loading->module, scm_current_module ()))
    return NULL;
  if (!previous)
    return not_yet_replaced (table, instance, number - 1, true);
  return site_precedes (previous->site, instance->site)
                 || not_yet_replaced (table, instance, number - 1, false)
             ? previous
             : NULL;
}

bool
will_be_declared_again (const struct instance *other,
                        const struct instance *instance,
                        const struct instance *former)
{
  if (!scm_is_eq (site_module (other->site), site_module (instance->site)))
    return false;
  /* A script has no loadings, but shows by its lines that it is running.  */
  return layer_annex (&other->layer)->loading.number
             < layer_annex (&instance->layer)->loading.number
         || (site_precedes (instance->site, other->site)
             && site_precedes (former->site, other->site)
             && !site_precedes (former->site, instance->site));
}

bool
place_instance (const struct table *table, struct instance *instance,
                SCM replaced)
{
  instance->serial = table->next_serial;
  if (!scm_is_symbol (site_module (instance->site))
      || table->layer.class->is_overload)
    return true;
  struct loading *loading = loading_of (site_module (instance->site));
  loading->has_declared = true;
  const uint32_t number = loading->number;
  if (number == 0)
    return true;

  const struct instance *near
      = neighbour (table, instance, replaced, loading, number);
  layer_own_annex (&instance->layer)->loading
      = (struct loading_mark){ number, near != NULL };
  /* Among its own module's instances, a fresh run has it the newest so far.  */
  const bool is_among_own
      = near && scm_is_eq (table->streak.module, site_module (instance->site))
        && near->serial >= table->streak.since;
  if (near && !is_among_own)
    instance->serial = first_free_serial (table, near->serial, replaced);
  return !near;
}

/* Primitives.  */

static SCM
start_loading_x (SCM tag, SCM module)
{
  struct loading *loading
      = loading_of (checked_symbol (tag, "%start-loading!"));
  loading->module = module;
  if (atomic_exchange (&loading->has_declared, false))
    loading->number++;
  return SCM_UNSPECIFIED;
}

void
init_reload (void)
{
  loadings = scm_make_weak_key_hash_table (SCM_UNDEFINED);
}

void
define_reload_primitives (void)
{
  define_primitive ("%start-loading!", 2, 0, start_loading_x);
}
