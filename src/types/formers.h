/* The primitives behind `any-of' and the other type formers, and `subtype?'. */

#ifndef GPC_FORMERS_H
#define GPC_FORMERS_H

void define_formers_primitives (void);

#endif
