/* Giving a layer its annex.  */

#include "tables/layer.h"

struct annex *
layer_own_annex (struct layer *layer)
{
  struct annex *annex = atomic_load (&layer->annex);
  if (annex)
    return annex;
  struct annex *new = allocate (sizeof *new);
  return atomic_compare_exchange_strong (&layer->annex, &annex, new) ? new
                                                                     : annex;
}
