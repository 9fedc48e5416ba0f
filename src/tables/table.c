/* Tables.  */

#include "tables/table.h"

#include "types/goops.h"
#include "types/record.h"

scm_t_bits table_tag;

enum
{
  BUCKET_ALL,
  BUCKET_TYPES,
  BUCKET_TEXTS,
  BUCKET_FIRST_VARIABLE
};

#define NO_ANCHOR SCM_UNDEFINED

static uint64_t
anchor_bucket (size_t variable, SCM anchor)
{
  return mix (mix (0, BUCKET_FIRST_VARIABLE + variable), SCM_UNPACK (anchor));
}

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
  SCM module = SCM_SIMPLE_VECTOR_REF (site, SITE_MODULE);
  SCM other_module = SCM_SIMPLE_VECTOR_REF (other_site, SITE_MODULE);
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

  const struct index *index = ((struct table *)layer)->index;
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

/* Changes.  */

/* The list of anchors, one of which every value of TYPE has.  Only the first
   conjunct counts, for a later one must not keep it from running.  */
static SCM
anchors_of (const struct type *type)
{
  while (type->form == TYPE_INTERSECTION && type->count > 0)
    type = type->parts[0];
  if (type->form == TYPE_RECORD
      || (type->form == TYPE_GOOPS && goops_has_only_instances (type)))
    return scm_list_1 (type->datum);
  if (type->form == TYPE_LITERALS && !(type->may & ~LITERAL_KINDS))
    return type_literals (type);
  return scm_list_1 (NO_ANCHOR);
}

typedef const struct index *index_change (const struct index *, uint64_t,
                                          struct instance *);

static void
change_index (struct table *table, struct instance *instance,
              index_change *change)
{
  const struct signature signature = instance_signature (instance);
  const struct index *index = change (table->index, BUCKET_ALL, instance);
  for (uint64_t which = BUCKET_TYPES;
       which <= last_signature_bucket (&signature); which++)
    index = change (index, signature_bucket (&signature, which), instance);

  /* Variable 0 even of (f . rest), for a search goes by the first argument.  */
  for (size_t i = 0; i == 0 || i < instance_required (instance); i++)
    for (SCM anchors = anchors_of (instance_type (instance, i));
         scm_is_pair (anchors); anchors = SCM_CDR (anchors))
      {
        SCM anchor = SCM_CAR (anchors);
        index = change (index, anchor_bucket (i, anchor), instance);
        table->literal_kinds |= value_kinds (anchor) & LITERAL_KINDS;
      }
  table->index = index;
}

struct table *
make_table (struct class *class, struct layer *below)
{
  struct table *table = allocate_smob (table_tag, sizeof *table);
  table->layer.class = class;
  table->layer.below = below;
  table->requires = SCM_EOL;
  return table;
}

struct table *
table_copy (const struct table *table)
{
  struct table *copy = make_table (table->layer.class, table->layer.below);
  copy->definition = table->definition;
  copy->index = table->index;
  copy->count = table->count;
  copy->next_serial = table->next_serial;
  copy->widest = table->widest;
  copy->literal_kinds = table->literal_kinds;
  copy->types_rest = table->types_rest;
  copy->requires = table->requires;
  return copy;
}

struct table *
table_with (const struct table *table, struct instance *instance)
{
  struct table *copy = table_copy (table);
  change_index (copy, instance, index_add);
  copy->count++;
  if (copy->next_serial <= instance->serial)
    copy->next_serial = (uint64_t)instance->serial + 1;
  if (copy->widest < instance_width (instance))
    copy->widest = instance_width (instance);
  copy->types_rest |= instance->types_rest;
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
  return index_before (table->index, BUCKET_ALL, (uint64_t)instance->serial + 1)
         == instance;
}

SCM
layer_instances (struct layer *layer)
{
  if (is_lone_instance (layer))
    return scm_list_1 (to_scm (layer));
  const struct index *index = ((struct table *)layer)->index;
  SCM instances = SCM_EOL;
  for (struct instance *instance = index_before (index, BUCKET_ALL, NEWEST);
       instance; instance = index_before (index, BUCKET_ALL, instance->serial))
    instances = scm_cons (to_scm (instance), instances);
  return scm_reverse_x (instances, SCM_EOL);
}

/* The anchors that values with KEY have, or #f if KEY does not tell.  */
static SCM
key_anchors (value_key key)
{
  if (key == KEY_IGNORED)
    return SCM_BOOL_F;
  if (key_is_literal (key))
    return scm_list_1 (SCM_PACK (key));
  if (!key_is_struct (key))
    return SCM_EOL;
  SCM vtable = key_vtable (key);
  if (is_record_type (vtable))
    return scm_cons (vtable, scm_vector_to_list (record_parents (vtable)));
  if (!is_goops_class (vtable))
    return SCM_EOL;
  return goops_is_redefinable (vtable) ? SCM_BOOL_F
                                       : scm_class_precedence_list (vtable);
}

const struct candidates *
table_candidates (size_t variable, value_key key)
{
  SCM anchors = key_anchors (key);
  const long count = scm_ilength (anchors);
  struct candidates *candidates
      = allocate (sizeof *candidates + (size_t)(count + 2) * sizeof (uint64_t));
  candidates->buckets[candidates->count++]
      = count < 0 ? BUCKET_ALL : anchor_bucket (variable, NO_ANCHOR);
  for (long i = 0; i < count; i++, anchors = scm_cdr (anchors))
    candidates->buckets[candidates->count++]
        = anchor_bucket (variable, scm_car (anchors));
  return candidates;
}

const struct candidates *
table_peers (const struct instance *instance)
{
  const struct type *type = instance_type (instance, 0);
  SCM anchors = anchors_of (type);
  if (!scm_is_pair (anchors) || SCM_UNBNDP (SCM_CAR (anchors)))
    return table_candidates (0, KEY_IGNORED);
  SCM anchor = SCM_CAR (anchors);
  return table_candidates (
      0, SCM_UNPACK (anchor) + (SCM_STRUCTP (anchor) ? scm_tc3_struct : 0));
}

struct instance *
table_before (const struct table *table, const struct candidates *candidates,
              uint64_t serial)
{
  struct instance *newest = NULL;
  for (size_t i = 0; i < candidates->count; i++)
    {
      struct instance *instance
          = index_before (table->index, candidates->buckets[i], serial);
      if (instance && (!newest || instance->serial > newest->serial))
        newest = instance;
    }
  return newest;
}

bool
table_names_literal (const struct table *table, size_t variable, SCM literal)
{
  return index_before (table->index, anchor_bucket (variable, literal), NEWEST);
}

void
init_table (void)
{
  table_tag = scm_make_smob_type ("instance-table", 0);
}
