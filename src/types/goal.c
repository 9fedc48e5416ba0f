/* Remembering goals.  To remember a failure is always sound.  */

#include "types/goal.h"

#include <limits.h>

bool
type_list_has (struct proof *proof, const struct type_list *list,
               const struct type *type)
{
  for (; list && proof_spend (proof, 1); list = list->next)
    if (list->type == type)
      return true;
  return false;
}

static bool
has_all (struct proof *proof, const struct type_list *list,
         const struct type_list *wanted)
{
  for (; wanted; wanted = wanted->next)
    if (!type_list_has (proof, list, wanted->type))
      return false;
  return true;
}

/* Whether GOAL implies the one of LEFT and RIGHT.  */
static bool
implies (struct proof *proof, const struct goal *goal,
         const struct type_list *left, const struct type_list *right)
{
  return has_all (proof, left, goal->left)
         && has_all (proof, right, goal->right);
}

/* A sum, since order does not matter.  */
static uintptr_t
list_hash (struct proof *proof, const struct type_list *list)
{
  uint64_t hash = 0;
  for (; list && proof_spend (proof, 1); list = list->next)
    {
      const uint64_t one = mix (0, (uintptr_t)list->type);
      hash += mix (one >> 32, one);
    }
  return hash;
}

static enum standing
rest_on (struct goals *goals, unsigned level)
{
  if (level < goals->innermost->rests_on)
    goals->innermost->rests_on = level;
  return GOAL_PROVED;
}

enum standing
goal_open (struct goals *goals, const struct type_list *left,
           const struct type_list *right, const struct goal *assumed,
           struct goal **goal)
{
  struct proof *proof = goals->proof;
  unsigned lowest = UINT_MAX;
  for (const struct goal *outer = assumed; outer; outer = outer->assumed)
    if (implies (proof, outer, left, right))
      return rest_on (goals, outer->level);
    else
      lowest = outer->level;

  const void **slot = proof_memo (proof, TOPIC_GOAL, list_hash (proof, left),
                                  list_hash (proof, right));
  const struct goal *known = *slot;
  if (known && implies (proof, known, left, right))
    {
      if (known->standing == GOAL_PROVISIONAL && known->rests_on >= lowest)
        return rest_on (goals, known->rests_on);
      if (known->standing == GOAL_PROVED)
        return GOAL_PROVED;
      if (known->standing == GOAL_UNDER_WAY || known->standing == GOAL_FAILED)
        return GOAL_FAILED;
    }
  if (!proof_enter (proof))
    return GOAL_FAILED;

  const unsigned level = goals->innermost ? goals->innermost->level + 1 : 0;
  *goal = allocate (sizeof **goal);
  **goal
      = (struct goal){ left,  right,   GOAL_UNDER_WAY,   level,
                       level, assumed, goals->innermost, goals->provisional };
  *slot = goals->innermost = *goal;
  return GOAL_UNDER_WAY;
}

bool
goal_close (struct goals *goals, bool proved)
{
  struct goal *goal = goals->innermost;
  goals->innermost = goal->outer;
  goal->standing = !proved                        ? GOAL_FAILED
                   : goal->rests_on < goal->level ? GOAL_PROVISIONAL
                                                  : GOAL_PROVED;

  /* What became provisional inside it shares its fate.  */
  for (struct goal *inner = goals->provisional; inner != goal->provisional;
       inner = inner->provisional)
    {
      proof_spend (goals->proof, 1);
      inner->standing = proved ? goal->standing : GOAL_UNTRIED;
      inner->rests_on = goal->rests_on;
    }
  if (goal->standing == GOAL_PROVISIONAL)
    {
      rest_on (goals, goal->rests_on);
      goal->provisional = goals->provisional;
      goals->provisional = goal;
    }
  else
    goals->provisional = goal->provisional;
  return proof_leave (goals->proof, proved);
}
