/* A treap ordered by (bucket, serial).  A node's priority is a hash of its
   contents, so the depth, and with it the recursion here, is logarithmic
   whatever the order of changes.  */

#include "tables/index.h"

struct index
{
  uint64_t bucket;
  struct instance *instance;
  const struct index *lower, *higher;
};

static uint64_t
priority (const struct index *node)
{
  const uint64_t hash
      = mix (mix (0, (uintptr_t)node->instance) >> 29, node->bucket);
  return mix (hash >> 32, hash);
}

static int
compare (const struct index *node, uint64_t bucket, uint64_t serial)
{
  if (node->bucket != bucket)
    return node->bucket < bucket ? -1 : 1;
  return (node->instance->serial > serial) - (node->instance->serial < serial);
}

static const struct index *
with_children (const struct index *node, const struct index *lower,
               const struct index *higher)
{
  if (lower == node->lower && higher == node->higher)
    return node;
  struct index *copy = allocate (sizeof *copy);
  *copy = *node;
  copy->lower = lower;
  copy->higher = higher;
  return copy;
}

/* Deal the nodes of INDEX to the two sides of the new node PIVOT.  */
static void
split (const struct index *index, struct index *pivot)
{
  if (!index)
    return;
  if (compare (index, pivot->bucket, pivot->instance->serial) < 0)
    {
      split (index->higher, pivot);
      pivot->lower = with_children (index, index->lower, pivot->lower);
    }
  else
    {
      split (index->lower, pivot);
      pivot->higher = with_children (index, pivot->higher, index->higher);
    }
}

static const struct index *
insert (const struct index *index, struct index *node)
{
  if (!index || priority (node) > priority (index))
    {
      split (index, node);
      return node;
    }
  const int order = compare (index, node->bucket, node->instance->serial);
  if (order == 0)
    return index;
  return order < 0
             ? with_children (index, index->lower, insert (index->higher, node))
             : with_children (index, insert (index->lower, node),
                              index->higher);
}

const struct index *
index_add (const struct index *index, uint64_t bucket,
           struct instance *instance)
{
  struct index *node = allocate (sizeof *node);
  *node = (struct index){ bucket, instance, NULL, NULL };
  return insert (index, node);
}

static const struct index *
join (const struct index *lower, const struct index *higher)
{
  if (!lower || !higher)
    return lower ? lower : higher;
  return priority (lower) > priority (higher)
             ? with_children (lower, lower->lower, join (lower->higher, higher))
             : with_children (higher, join (lower, higher->lower),
                              higher->higher);
}

const struct index *
index_remove (const struct index *index, uint64_t bucket,
              struct instance *instance)
{
  if (!index)
    return NULL;
  const int order = compare (index, bucket, instance->serial);
  if (order == 0)
    return join (index->lower, index->higher);
  return order < 0
             ? with_children (index, index->lower,
                              index_remove (index->higher, bucket, instance))
             : with_children (index,
                              index_remove (index->lower, bucket, instance),
                              index->higher);
}

struct instance *
index_before (const struct index *index, uint64_t bucket, uint64_t serial)
{
  const struct index *best = NULL;
  while (index)
    if (compare (index, bucket, serial) < 0)
      {
        best = index;
        index = index->higher;
      }
    else
      index = index->lower;
  return best && best->bucket == bucket ? best->instance : NULL;
}
