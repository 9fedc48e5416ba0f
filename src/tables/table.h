/* Tables: layers of any number of instances.

   A table is immutable but for its cache.  A change makes a new table, in
   logarithmic time, with an empty cache; so a snapshot is a pointer, and no
   cache is ever cleared.

   The index files each instance under several buckets: one for all, two that
   find a redeclaration, and for each class variable the types' anchors.  An
   anchor is a record type, GOOPS class or literal that a value must have to be
   accepted; other types share one bucket.  Buckets are hashes, and a collision
   only offers a candidate too many.  */

#ifndef GPC_TABLE_H
#define GPC_TABLE_H

#include "tables/index.h"

struct cache;
struct definition;

struct table
{
  struct layer layer;
  _Atomic (struct cache *) cache;
  /* Only the class's current table has the current definition.  */
  const struct definition *definition;
  const struct index *index;
  size_t count;
  uint64_t next_serial;
  /* These only grow: a removal leaves them as they were.  */
  size_t widest;          /* The greatest `instance_width'.  */
  kind_set literal_kinds; /* The kinds of the literal anchors.  */
  bool types_rest; /* Some instance has a type for its rest arguments.  */
  SCM requires;    /* The classes that instances require.  */
};

INTERNAL scm_t_bits table_tag;

/* What an instance was declared for.  */
struct signature
{
  const struct type *const *types;
  size_t count;
  SCM rest; /* As in a site; or SCM_UNDEFINED for any but #f.  */
  SCM site;
};

/* Buckets that hold every instance which can accept some value.  */
struct candidates
{
  size_t count;
  uint64_t buckets[];
};

struct table *make_table (struct class *class, struct layer *below);
struct table *table_copy (const struct table *table);

/* The serial of INSTANCE must be new to TABLE, and its types described.  */
struct table *table_with (const struct table *table, struct instance *instance);
struct table *table_without (const struct table *table,
                             struct instance *instance);

/* LAYER itself, or a table of just that instance.  */
struct table *layer_as_table (struct layer *layer);

bool table_holds (const struct table *table, const struct instance *instance);

/* The list of the instances in LAYER alone, newest first.  */
SCM layer_instances (struct layer *layer);

struct signature instance_signature (const struct instance *instance);

/* The list of LAYER's instances that were declared for SIGNATURE.  */
SCM layer_declared_for (struct layer *layer, const struct signature *signature);

/* Those that may accept a value with KEY for VARIABLE; all for KEY_IGNORED.  */
const struct candidates *table_candidates (size_t variable, value_key key);

/* Those that may accept all the first arguments that INSTANCE does.  */
const struct candidates *table_peers (const struct instance *instance);

/* The newest of CANDIDATES whose serial is below SERIAL, or NULL.  */
struct instance *table_before (const struct table *table,
                               const struct candidates *candidates,
                               uint64_t serial);

/* Whether LITERAL is an anchor for VARIABLE.  */
bool table_names_literal (const struct table *table, size_t variable,
                          SCM literal);

void init_table (void);

#endif
