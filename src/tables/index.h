/* A persistent index of instances: numbered buckets, each ordered by serial
   number.  A change returns a new index that shares all but O(log n) nodes
   with the old.  NULL is the empty index.  */

#ifndef GPC_INDEX_H
#define GPC_INDEX_H

#include "tables/instance.h"

struct index;

#define NEWEST UINT64_MAX

const struct index *index_add (const struct index *index, uint64_t bucket,
                               struct instance *instance);
const struct index *index_remove (const struct index *index, uint64_t bucket,
                                  struct instance *instance);

/* The newest instance in BUCKET whose serial is below SERIAL, or NULL.  */
struct instance *index_before (const struct index *index, uint64_t bucket,
                               uint64_t serial);

#endif
