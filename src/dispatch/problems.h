/* Finding what is provably wrong with the instances of a class.  */

#ifndef GPC_PROBLEMS_H
#define GPC_PROBLEMS_H

void define_problems_primitives (void);

#endif
