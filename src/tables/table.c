/* Tables.  */

#include "tables/table.h"

#include "tables/landmarks.h"
#include "types/pattern.h"

scm_t_bits table_tag;

/* Signatures.  */

struct signature
instance_signature (const struct instance *instance)
{
  const struct type **types
      = allocate ((instance->type_count + 1) * sizeof (const struct type *));
  for (size_t i = 0; i < instance->type_count; i++)
    types[i] = instance_predicate_type (instance, i);
  return (struct signature){ types, instance->type_count,
                             instance->takes_rest ? site_rest (instance->site)
                                                  : SCM_BOOL_F,
                             instance->site };
}

/* BUCKET_TYPES hashes the types.  BUCKET_TEXTS hashes each predicate's text
   instead, where it has one.  */
static uint64_t
signature_bucket (const struct signature *signature, uint64_t which)
{
  uint64_t hash = mix (0, which);
  for (size_t i = 0; i < signature->count; i++)
    {
      SCM text
          = which == BUCKET_TEXTS ? site_text (signature->site, i) : SCM_BOOL_F;
      hash = mix (hash >> 7, scm_is_true (text) ? scm_ihash (text, UINT32_MAX)
                                                : signature->types[i]->hash);
    }
  return hash;
}

/* Without any text, the second bucket would only repeat the first.  */
static uint64_t
last_signature_bucket (const struct signature *signature)
{
  for (size_t i = 0; i < signature->count; i++)
    if (scm_is_true (site_text (signature->site, i)))
      return BUCKET_TEXTS;
  return BUCKET_TYPES;
}

static bool
written_alike (SCM site, SCM other_site, size_t variable)
{
  SCM text = site_text (site, variable);
  SCM other_text = site_text (other_site, variable);
  SCM module = site_module (site);
  SCM other_module = site_module (other_site);
  /* A `let-instance' in a script does not know its module.  */
  return scm_is_true (text) && scm_is_true (other_text)
         && scm_is_true (scm_string_equal_p (text, other_text))
         && (scm_is_eq (module, other_module) || scm_is_false (module));
}

static bool
has_rest (const struct instance *instance, SCM rest)
{
  if (!instance->takes_rest)
    return scm_is_false (rest);
  return SCM_UNBNDP (rest)
         || scm_is_true (scm_equal_p (rest, site_rest (instance->site)));
}

static bool
declared_for (const struct instance *instance,
              const struct signature *signature)
{
  if (instance->type_count != signature->count
      || !has_rest (instance, signature->rest))
    return false;
  for (size_t i = 0; i < signature->count; i++)
    if (!type_same (instance_predicate_type (instance, i), signature->types[i])
        && !written_alike (instance->site, signature->site, i))
      return false;
  return true;
}

SCM
layer_declared_for (struct layer *layer, const struct signature *signature)
{
  if (is_lone_instance (layer))
    return declared_for ((struct instance *)layer, signature)
               ? scm_list_1 (to_scm (layer))
               : SCM_EOL;

  const struct index *index = ((struct table *)layer)->filing.index;
  SCM found = SCM_EOL;
  for (uint64_t which = BUCKET_TYPES;
       which <= last_signature_bucket (signature); which++)
    {
      const uint64_t bucket = signature_bucket (signature, which);
      for (struct instance *instance = index_before (index, bucket, NEWEST);
           instance; instance = index_before (index, bucket, instance->serial))
        if (declared_for (instance, signature)
            && scm_is_false (scm_memq (to_scm (instance), found)))
          found = scm_cons (to_scm (instance), found);
    }
  return scm_reverse_x (found, SCM_EOL);
}

SCM
table_matching (const struct table *table, const struct signature *signature,
                unsigned unfoldings)
{
  if (table->pattern_count == 0)
    return SCM_EOL;
  const struct candidates *candidates = landmark_candidates (
      signature->types, signature->count, table->pattern_count);
  SCM found = SCM_EOL;
  for (struct instance *generic
       = filing_before (&table->filing, candidates, NEWEST);
       generic;
       generic = filing_before (&table->filing, candidates, generic->serial))
    {
      struct match *match = NEW_MATCH (false, unfoldings);
      bool matches = true;
      for (size_t i = 0; matches && i < signature->count; i++)
        matches = written_alike (generic->site, signature->site, i)
                  || type_match (match, instance_predicate_type (generic, i),
                                 signature->types[i]);
      if (matches)
        found = scm_acons (to_scm (generic), match->bindings, found);
    }
  return scm_reverse_x (found, SCM_EOL);
}

/* Loadings.  */

static uint64_t
loading_bucket (SCM module, struct loading_mark mark)
{
  return mix (mix (BUCKET_LOADING, SCM_UNPACK (module)) >> 8,
              2 * (uint64_t)mark.number + mark.kept_place);
}

struct instance *
table_loaded_before (const struct table *table, SCM module,
                     struct loading_mark mark, uint64_t serial)
{
  const struct index *index = table->filing.index;
  if (mark.number > 0 || mark.kept_place)
    return index_before (index, loading_bucket (module, mark), serial);

  /* A first loading has no bucket, so that most programs pay for none.  */
  struct instance *found = index_before (index, BUCKET_ALL, serial);
  while (found
         && (!scm_is_eq (site_module (found->site), module)
             || layer_annex (&found->layer)->loading.number > 0))
    found = index_before (index, BUCKET_ALL, found->serial);
  return found;
}

/* Changes.  */

static void
change_index (struct table *table, struct instance *instance,
              index_change *change)
{
  const struct signature signature = instance_signature (instance);
  for (uint64_t which = BUCKET_TYPES;
       which <= last_signature_bucket (&signature); which++)
    table->filing.index = change (
        table->filing.index, signature_bucket (&signature, which), instance);
  if (instance->is_generic)
    landmark_change (&table->filing, instance, change);
  const struct loading_mark mark = layer_annex (&instance->layer)->loading;
  if (mark.number > 0 && !table->layer.below && !table->filing.by_names)
    table->filing.index = change (
        table->filing.index,
        loading_bucket (site_module (instance->site), mark), instance);
  filing_change (&table->filing, instance, change);
}

struct table *
make_table (struct class *class, struct layer *below)
{
  struct table *table = allocate_smob (table_tag, sizeof *table);
  table->layer.class = class;
  table->layer.below = below;
  table->requires = SCM_EOL;
  table->streak.module = SCM_BOOL_F;
  return table;
}

struct table *
table_copy (const struct table *table)
{
  struct table *copy = make_table (table->layer.class, table->layer.below);
  copy->definition = table->definition;
  copy->filing = table->filing;
  copy->has_doubles = table->has_doubles;
  copy->pick = table->pick;
  copy->count = table->count;
  copy->next_serial = table->next_serial;
  copy->streak = table->streak;
  copy->widest = table->widest;
  copy->types_rest = table->types_rest;
  copy->typed = table->typed;
  copy->pattern_count = table->pattern_count;
  copy->requires = table->requires;
  return copy;
}

/* The last bit stands for all further variables, as does a type for the rest.
 */
static uint64_t
typed_variables (const struct instance *instance)
{
  uint64_t typed = 0;
  for (size_t i = 0; i < instance->type_count; i++)
    if (instance_predicate_type (instance, i) != anything_type)
      typed |= (i < instance_required (instance) ? UINT64_C (1) : UINT64_MAX)
               << (i < 63 ? i : 63);
  return typed;
}

static struct streak
streak_with (const struct table *table, const struct instance *instance)
{
  const struct streak old = table->streak;
  SCM module = site_module (instance->site);
  if (scm_is_eq (module, old.module) || instance->serial < old.since)
    return old;
  return instance->serial >= table->next_serial
             ? (struct streak){ module, instance->serial }
             : (struct streak){ old.module, instance->serial + 1 };
}

struct table *
table_with (const struct table *table, struct instance *instance)
{
  struct table *copy = table_copy (table);
  change_index (copy, instance, index_add);
  copy->count++;
  copy->streak = streak_with (table, instance);
  if (copy->next_serial <= instance->serial)
    copy->next_serial
        = ((uint64_t)instance->serial / SERIAL_STEP + 1) * SERIAL_STEP;
  if (copy->widest < instance_width (instance))
    copy->widest = instance_width (instance);
  copy->types_rest |= instance->types_rest;
  copy->typed |= typed_variables (instance);
  copy->pattern_count += instance->is_generic;
  for (SCM rest = instance_requires (instance); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    if (scm_is_false (scm_memq (SCM_CAR (rest), copy->requires)))
      copy->requires = scm_cons (SCM_CAR (rest), copy->requires);
  return copy;
}

struct table *
table_without (const struct table *table, struct instance *instance)
{
  struct table *copy = table_copy (table);
  change_index (copy, instance, index_remove);
  copy->count--;
  return copy;
}

struct table *
layer_as_table (struct layer *layer)
{
  if (!is_lone_instance (layer))
    return (struct table *)layer;
  struct instance *instance = (struct instance *)layer;
  instance_describe_types (instance);
  return table_with (make_table (layer->class, layer->below), instance);
}

/* Questions.  */

bool
table_holds (const struct table *table, const struct instance *instance)
{
  return index_before (table->filing.index, BUCKET_ALL,
                       (uint64_t)instance->serial + 1)
         == instance;
}

SCM
layer_instances (struct layer *layer)
{
  if (is_lone_instance (layer))
    return scm_list_1 (to_scm (layer));
  const struct index *index = ((struct table *)layer)->filing.index;
  SCM instances = SCM_EOL;
  for (struct instance *instance = index_before (index, BUCKET_ALL, NEWEST);
       instance; instance = index_before (index, BUCKET_ALL, instance->serial))
    instances = scm_cons (to_scm (instance), instances);
  return scm_reverse_x (instances, SCM_EOL);
}

void
init_table (void)
{
  table_tag = scm_make_smob_type ("instance-table", 0);
}
