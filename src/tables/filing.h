/* How a table files its instances, so that few have to be looked at.

   An anchor is a record type, GOOPS class or literal that a value, or the car
   of a value, must have to be accepted.  For each class variable an instance is
   filed under the anchors of its type, or else as loose.  Buckets are hashes,
   and a collision only offers a candidate too many.  */

#ifndef GPC_FILING_H
#define GPC_FILING_H

#include "tables/index.h"

struct filing
{
  const struct index *index;
  /* The kinds of the values whose anchors take more than a key to tell:
     literals, and pairs.  A removal leaves this as it was.  */
  kind_set refined_kinds;
  bool by_names; /* Whether `filing_peers' is wanted.  */
};

enum
{
  BUCKET_ALL,
  BUCKET_TYPES, /* These three are table.c's,  */
  BUCKET_TEXTS,
  BUCKET_LOADING,
  BUCKET_PATTERNS, /* and these landmarks.c's.  */
  BUCKET_LANDMARK,
  BUCKET_FIRST_FREE
};

typedef const struct index *index_change (const struct index *, uint64_t,
                                          struct instance *);

/* Add INSTANCE to all its buckets, or remove it, as CHANGE does.  */
void filing_change (struct filing *filing, struct instance *instance,
                    index_change *change);

/* Buckets that hold every instance which is worth a look.  */
struct candidates
{
  size_t count;
  uint64_t buckets[];
};

/* With the bucket FIRST, and ROOM for so many in all.  */
struct candidates *make_candidates (size_t room, uint64_t first);

/* What a call shows of the argument for one class variable.  */
struct clue
{
  size_t variable;
  value_key key;
  value_key car; /* Of a pair; else KEY_IGNORED.  */
};

/* Those that may accept a call with COUNT CLUES, in the order of the arguments,
   or that would run a predicate on it.  IS_REFINED says that the keys are
   literals wherever `filing_names' them, and that cars are given.  */
const struct candidates *filing_candidates (const struct filing *filing,
                                            const struct clue *clues,
                                            size_t count, bool is_refined);

/* Those that may accept just what INSTANCE does.  */
const struct candidates *filing_peers (const struct filing *filing,
                                       const struct instance *instance);

/* The newest of CANDIDATES whose serial is below SERIAL, or NULL.  */
struct instance *filing_before (const struct filing *filing,
                                const struct candidates *candidates,
                                uint64_t serial);

/* Whether LITERAL is an anchor for VARIABLE, or IN_CAR for its car.  */
bool filing_names (const struct filing *filing, size_t variable, bool in_car,
                   SCM literal);

#endif
