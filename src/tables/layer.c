/* Memos.  */

#include "tables/layer.h"

#define MEMO_LIMIT 64

void
layer_remember (struct layer *layer, SCM key, SCM value)
{
  const struct memo *older = layer_memos (layer);
  size_t count = 0;
  for (const struct memo *memo = older; memo; memo = memo->next)
    count++;
  struct memo *memo = allocate (sizeof *memo);
  *memo = (struct memo){ key, value, count < MEMO_LIMIT ? older : NULL };
  atomic_store_explicit (&layer->memos, memo, memory_order_release);
}
