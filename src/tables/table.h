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

struct table
{
  struct layer layer;
  _Atomic (struct cache *) cache;
  /* Only the class's current table has the current definition.  */
  const struct definition *definition;
  struct filing filing;
  bool has_doubles; /* And nothing else; see doubles.h.  */
  /* If `with-instance' made it: the layer that keeps it (promote.c).  */
  struct layer *keeper;
  /* If that chose a double: a table of what it would have chosen without.  */
  struct table *hidden;
  size_t count;
  uint64_t next_serial;
  /* These only grow: a removal leaves them as they were.  */
  size_t widest;   /* The greatest `instance_width'.  */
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

/* TABLE's newest generic instance that matches SIGNATURE, or NULL.  The result
   of that match goes to *BINDINGS.  */
struct instance *table_matching (const struct table *table,
                                 const struct signature *signature,
                                 SCM *bindings);

void init_table (void);

#endif
