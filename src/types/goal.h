/* The goals of one subtype proof, and what it remembers of them.

   A goal is "every value that has all the types on the left has some type on
   the right".  One that turns up inside its own proof may be taken as true.
   That is sound because it then concerns a part of the value, and a value has a
   recursive type only by a finite derivation: no circular list is a `list-of'.
   What is proved with the help of such an assumption is provisional, until the
   assumed goal is settled.  */

#ifndef GPC_GOAL_H
#define GPC_GOAL_H

#include "types/type.h"

enum standing
{
  GOAL_UNTRIED,
  GOAL_UNDER_WAY,
  GOAL_PROVISIONAL,
  GOAL_PROVED,
  GOAL_FAILED
};

struct goal
{
  const struct type_list *left, *right;
  enum standing standing;
  unsigned level;    /* How many goals were under way when it started.  */
  unsigned rests_on; /* The lowest level that its proof has assumed.  */
  const struct goal *assumed; /* The next one out that may be assumed.  */
  struct goal *outer;         /* The next one out.  */
  struct goal *provisional;   /* Those before it, while it is one of them.  */
};

struct goals
{
  struct proof *proof;
  struct goal *innermost, *provisional;
};

bool type_list_has (struct proof *proof, const struct type_list *list,
                    const struct type *type);

/* The goal for LEFT and RIGHT.  ASSUMED is the innermost that may be assumed,
   or NULL.  If the result is GOAL_UNDER_WAY, then *GOAL must be proved and
   closed; else it is GOAL_PROVED or GOAL_FAILED.  */
enum standing goal_open (struct goals *goals, const struct type_list *left,
                         const struct type_list *right,
                         const struct goal *assumed, struct goal **goal);

/* Close the innermost goal, and return PROVED.  */
bool goal_close (struct goals *goals, bool proved);

#endif
