/* Starting the core.  */

#ifndef GPC_EXTENSION_H
#define GPC_EXTENSION_H

/* What `load-extension' calls.  It defines the primitives in the current
   module unless that has them, and may be called any number of times.  */
__attribute__ ((visibility ("default"))) void gpc_init_extension (void);

#endif
