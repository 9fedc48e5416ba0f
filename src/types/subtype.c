/* The subtype prover.

   Unions on the left of a goal (goal.h) and intersections on its right split it
   in two, and what a complement denies changes sides.  What is left is settled
   kind by kind, and pairs and vectors by goals about their contents.  */

#include "types/subtype.h"

#include "types/declared-subtypes.h"
#include "types/goal.h"
#include "types/shallow.h"
#include "types/verdict.h"

#include <pthread.h>

/* The right of a goal, with its unions opened.  */
struct alternatives
{
  const struct type_list *all;
  const struct type_list *unsplit; /* The intersections still to split.  */
  const struct type_list *denied;  /* What is still to go to the left.  */
};

static const struct type_list *
push_parts (const struct type *type, const struct type_list *list)
{
  for (size_t i = 0; i < type->count && type->parts[i]; i++)
    list = type_push (type->parts[i], list);
  return list;
}

static const struct type_list *
adjoin (struct proof *proof, const struct type *type,
        const struct type_list *list)
{
  return type_list_has (proof, list, type) ? list : type_push (type, list);
}

/* Like `type_list_has', for a side to which TYPE is added otherwise.  Most
   types come once, and the memo spares them a search of a long side.  */
static bool
side_has (struct proof *proof, const struct type_list *side,
          const struct type *type)
{
  const void **seen = proof_memo (proof, TOPIC_SEEN, (uintptr_t)type, 0);
  const bool is_new = !*seen;
  *seen = type;
  return !is_new && type_list_has (proof, side, type);
}

/* The right side.  */

static struct alternatives
add_alternatives (struct proof *proof, struct alternatives right,
                  const struct type_list *pending)
{
  while (pending && proof_spend (proof, 4))
    {
      const struct type *type = pending->type;
      pending = pending->next;
      if (side_has (proof, right.all, type))
        continue;
      right.all = type_push (type, right.all);
      if (type->form == TYPE_UNION || type_is_wrapper (type))
        pending = push_parts (type, pending);
      else if (type->form == TYPE_INTERSECTION)
        right.unsplit = type_push (type, right.unsplit);
      else if (type->form == TYPE_COMPLEMENT && !type->unsettled)
        right.denied = push_parts (type, right.denied);
      pending = declared_below (proof, type, pending);
    }
  return right;
}

static bool
offers (struct proof *proof, const struct type_list *right,
        const struct type *type)
{
  for (; right && proof_spend (proof, 1); right = right->next)
    if (shallowly_within (proof, type, right->type))
      return true;
  return false;
}

static bool
offers_value (struct proof *proof, const struct type_list *right, SCM value)
{
  const kind_set kinds = value_kinds (value);
  for (; right && proof_spend (proof, 1); right = right->next)
    {
      const struct type *type = right->type;
      if (!(kinds & ~type->sure)
          || (type->form == TYPE_LITERALS && type_has_literal (type, value))
          || (type->count == 0
              && type_verdict (type, key_of (value), KEY_IGNORED)
                     == VERDICT_YES))
        return true;
    }
  return false;
}

/* The left side.  */

static bool
may_have_value (struct proof *proof, const struct type_list *left, SCM value)
{
  for (; left && proof_spend (proof, 4); left = left->next)
    if (left->type->form == TYPE_LITERALS
            ? !type_has_literal (left->type, value)
            : !(value_kinds (value) & left->type->may))
      return false;
  return true;
}

static bool
literals_offered (struct proof *proof, const struct type *literals,
                  const struct type_list *left, const struct type_list *right)
{
  for (SCM rest = type_literals (literals); scm_is_pair (rest);
       rest = SCM_CDR (rest))
    if (may_have_value (proof, left, SCM_CAR (rest))
        && !offers_value (proof, right, SCM_CAR (rest)))
      return false;
  return true;
}

static bool
excludes (struct proof *proof, const struct type_list *left,
          const struct type *type)
{
  for (; left && proof_spend (proof, 1); left = left->next)
    if (shallowly_disjoint (proof, left->type, type))
      return true;
  return false;
}

/* Pairs and vectors.  */

static bool prove (struct goals *goals, const struct type_list *left,
                   const struct type_list *right, const struct goal *assumed);

static bool
describes_pairs (const struct type *type)
{
  return type->form == TYPE_PAIR || type->form == TYPE_LIST;
}

static const struct type *
cdr_type (const struct type *type)
{
  return type->form == TYPE_LIST ? type : type->parts[1];
}

struct pair_sides
{
  const struct type_list *cars, *cdrs;
};

/* A pair misses a pair type by its car or by its cdr.  So PAIRS cover LEFT if,
   however they are dealt to the two sides, one side is covered.  DEALT is what
   each side has got so far.  */
static bool
deal_pairs (struct goals *goals, const struct pair_sides *left,
            struct pair_sides dealt, const struct type_list *pairs,
            const struct goal *assumed)
{
  if (!pairs || !proof_enter (goals->proof))
    return false;
  const struct pair_sides to_car
      = { adjoin (goals->proof, pairs->type->parts[0], dealt.cars),
          dealt.cdrs };
  const struct pair_sides to_cdr
      = { dealt.cars,
          adjoin (goals->proof, cdr_type (pairs->type), dealt.cdrs) };
  return proof_leave (
      goals->proof,
      (prove (goals, left->cars, to_car.cars, assumed)
       || deal_pairs (goals, left, to_car, pairs->next, assumed))
          && (prove (goals, left->cdrs, to_cdr.cdrs, assumed)
              || deal_pairs (goals, left, to_cdr, pairs->next, assumed)));
}

static bool
pairs_covered (struct goals *goals, const struct type_list *left,
               const struct type_list *right, const struct goal *assumed)
{
  struct pair_sides sides = { NULL, NULL };
  for (; left; left = left->next)
    if (describes_pairs (left->type))
      sides = (struct pair_sides){
        adjoin (goals->proof, left->type->parts[0], sides.cars),
        adjoin (goals->proof, cdr_type (left->type), sides.cdrs)
      };

  const struct type_list *pairs = NULL;
  for (; right; right = right->next)
    if (describes_pairs (right->type)
        && !excludes (goals->proof, sides.cars, right->type->parts[0])
        && !excludes (goals->proof, sides.cdrs, cdr_type (right->type)))
      pairs = type_push (right->type, pairs);

  return deal_pairs (goals, &sides, (struct pair_sides){ NULL, NULL }, pairs,
                     assumed)
         || prove (goals, sides.cars, NULL, assumed)
         || prove (goals, sides.cdrs, NULL, assumed);
}

static bool
vectors_covered (struct goals *goals, const struct type_list *left,
                 const struct type_list *right, const struct goal *assumed)
{
  const struct type_list *elements = NULL;
  for (; left; left = left->next)
    if (left->type->form == TYPE_VECTOR)
      elements = adjoin (goals->proof, left->type->parts[0], elements);
  for (; right; right = right->next)
    if (right->type->form == TYPE_VECTOR
        && prove (goals, elements, type_push (right->type->parts[0], NULL),
                  assumed))
      return true;
  return false;
}

/* Goals.  */

static bool take_apart (struct goals *goals, const struct type_list *pending,
                        const struct type_list *left, struct alternatives right,
                        const struct goal *assumed);

static bool
prove_with_denied (struct goals *goals, const struct type_list *left,
                   struct alternatives right, const struct goal *assumed)
{
  if (!proof_enter (goals->proof))
    return false;
  const struct type_list *denied = right.denied;
  right.denied = NULL;
  /* A shape that comes from the right is not part of a finite derivation.  */
  for (const struct type_list *rest = denied; rest; rest = rest->next)
    if (rest->type->depth > 1)
      assumed = NULL;
  return proof_leave (goals->proof,
                      take_apart (goals, denied, left, right, assumed));
}

/* Prove a goal whose left has been taken apart.  */
static bool
prove_by_kinds (struct goals *goals, const struct type_list *left,
                struct alternatives right, const struct goal *assumed)
{
  kind_set open = ALL_KINDS;
  for (const struct type_list *rest = left; rest; rest = rest->next)
    {
      open &= rest->type->may;
      if (offers (goals->proof, right.all, rest->type)
          || (rest->type->form == TYPE_LITERALS
              && literals_offered (goals->proof, rest->type, left, right.all)))
        return true;
    }
  for (const struct type_list *rest = right.all; rest; rest = rest->next)
    open &= ~rest->type->sure;
  if (!open)
    return true;
  if (right.denied)
    return prove_with_denied (goals, left, right, assumed);

  while (right.unsplit && !(right.unsplit->type->may & open))
    right.unsplit = right.unsplit->next;
  if (!right.unsplit)
    return !(open & ~(KIND (PAIR) | KIND (VECTOR)))
           && (!(open & KIND (VECTOR))
               || vectors_covered (goals, left, right.all, assumed))
           && (!(open & KIND (PAIR))
               || pairs_covered (goals, left, right.all, assumed));

  if (!proof_enter (goals->proof))
    return false;
  const struct type *intersection = right.unsplit->type;
  right.unsplit = right.unsplit->next;
  bool proved = true;
  for (size_t i = 0; proved && i < intersection->count; i++)
    proved = prove_by_kinds (
        goals, left,
        add_alternatives (goals->proof, right,
                          type_push (intersection->parts[i], NULL)),
        assumed);
  return proof_leave (goals->proof, proved);
}

static bool
prove_each_case (struct goals *goals, const struct type *cases,
                 const struct type_list *pending, const struct type_list *left,
                 struct alternatives right, const struct goal *assumed)
{
  if (offers (goals->proof, right.all, cases))
    return true;
  if (!proof_enter (goals->proof))
    return false;
  bool proved = true;
  for (size_t i = 0; proved && i < cases->count; i++)
    if (i == 0 || cases->parts[i] != cases->parts[i - 1])
      proved = take_apart (goals, type_push (cases->parts[i], pending), left,
                           right, assumed);
  return proof_leave (goals->proof, proved);
}

/* Move the PENDING types to LEFT, with all that they imply.  */
static bool
take_apart (struct goals *goals, const struct type_list *pending,
            const struct type_list *left, struct alternatives right,
            const struct goal *assumed)
{
  while (pending)
    {
      const struct type *type = pending->type;
      pending = pending->next;
      if (side_has (goals->proof, left, type))
        continue;
      if (type->form != TYPE_UNKNOWN && excludes (goals->proof, left, type))
        return true;
      if (!proof_spend (goals->proof, 1))
        return false;
      left = type_push (type, left);

      const struct type_list *const undeclared = pending;
      pending = declared_above (goals->proof, type, pending);
      /* A declared shape is not part of a finite derivation.  */
      for (const struct type_list *rest = pending; rest != undeclared;
           rest = rest->next)
        if (rest->type->count > 0)
          assumed = NULL;

      if (type->form == TYPE_UNION)
        return prove_each_case (goals, type, pending, left, right, assumed);
      if (type->form == TYPE_INTERSECTION || type_is_wrapper (type))
        pending = push_parts (type, pending);
      else if (type->form == TYPE_COMPLEMENT && !type->unsettled)
        right = add_alternatives (goals->proof, right, push_parts (type, NULL));
    }
  return prove_by_kinds (goals, left, right, assumed);
}

static bool
prove (struct goals *goals, const struct type_list *left,
       const struct type_list *right, const struct goal *assumed)
{
  struct goal *goal = NULL;
  const enum standing standing
      = left || right ? goal_open (goals, left, right, assumed, &goal)
                      : GOAL_FAILED;
  if (standing != GOAL_UNDER_WAY)
    return standing == GOAL_PROVED;

  const struct alternatives none = { NULL, NULL, NULL };
  return goal_close (goals,
                     take_apart (goals, left, NULL,
                                 add_alternatives (goals->proof, none, right),
                                 left ? goal : assumed));
}

bool
type_within_in (struct proof *proof, const struct type *sub,
                const struct type *super)
{
  return !(sub->may & ~super->sure) || shallowly_within (proof, sub, super)
         || prove (&(struct goals){ proof, NULL, NULL }, type_push (sub, NULL),
                   type_push (super, NULL), NULL);
}

bool
type_within (const struct type *sub, const struct type *super)
{
  return type_within_in (NEW_PROOF, sub, super);
}

bool
type_disjoint_in (struct proof *proof, const struct type *a,
                  const struct type *b)
{
  return shallowly_disjoint (proof, a, b)
         || prove (&(struct goals){ proof, NULL, NULL },
                   type_push (a, type_push (b, NULL)), NULL, NULL);
}

bool
type_disjoint (const struct type *a, const struct type *b)
{
  return type_disjoint_in (NEW_PROOF, a, b);
}

enum declared
type_declare_within (const struct type *sub, const struct type *super)
{
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  scm_dynwind_begin (0);
  scm_dynwind_pthread_mutex_lock (&lock);
  const enum declared result = type_within (sub, super)     ? DECLARED_ALREADY
                               : type_within (super, sub)   ? DECLARED_CYCLE
                               : type_disjoint (sub, super) ? DECLARED_DISJOINT
                                                            : DECLARED;
  if (result == DECLARED)
    declared_add (sub, super);
  scm_dynwind_end ();
  return result;
}
