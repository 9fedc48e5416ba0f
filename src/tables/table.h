/* Tables: layers of any number of instances.

   A table is immutable but for its cache.  A change makes a new table, in
   logarithmic time, with an empty cache; so a snapshot is a pointer, and no
   cache is ever cleared.

   An instance is filed under its anchors (filing.h), and under two buckets that
   find a redeclaration.  */

#ifndef GPC_TABLE_H
#define GPC_TABLE_H

#include "tables/filing.h"

struct cache;
struct definition;

/* One of the instances that `with-instance' can choose for some types.  */
struct pick
{
  struct instance *instance;
  const struct asking *rest;    /* How to find the others (pick.c).  */
  _Atomic (struct pick *) next; /* NULL until it is needed.  */
};

/* All instances from the serial SINCE on are of one MODULE (reload.h).  */
struct streak
{
  SCM module;
  uint64_t since;
};

struct table
{
  struct layer layer;
  _Atomic (struct cache *) cache;
  /* Only the class's current table has the current definition.  */
  const struct definition *definition;
  struct filing filing;
  bool has_doubles; /* And nothing else; see doubles.h.  */
  /* If `with-instance' made it: what that chose, and the layer whose annex has
     this table (by-type.c).  */
  struct pick *pick;
  struct layer *cached_with;
  size_t count;
  uint64_t next_serial;
  struct streak streak;
  /* These only grow: a removal leaves them as they were.  */
  size_t widest;   /* The greatest `instance_width'.  */
  bool types_rest; /* Some instance has a type for its rest arguments.  */
  uint64_t typed;  /* A bit for each variable that some instance tests.  */
  size_t pattern_count;
  SCM requires; /* The classes that instances require.  */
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

static inline struct pick *
layer_pick (const struct layer *layer)
{
  return is_lone_instance (layer) ? NULL : ((const struct table *)layer)->pick;
}

/* Whether some instance of TABLE may test the argument for VARIABLE.  */
static inline bool
table_tests (const struct table *table, size_t variable)
{
  return table->typed >> (variable < 63 ? variable : 63) & 1;
}

/* The list of (instance . bindings) for TABLE's generic instances that match
   SIGNATURE, newest first.  UNFOLDINGS is as in a match.  */
SCM table_matching (const struct table *table,
                    const struct signature *signature, unsigned unfoldings);

/* The newest of TABLE's instances below SERIAL that MODULE declared with the
   given MARK, or NULL.  Only top-level tables of classes know.  */
struct instance *table_loaded_before (const struct table *table, SCM module,
                                      struct loading_mark mark,
                                      uint64_t serial);

void init_table (void);

#endif
