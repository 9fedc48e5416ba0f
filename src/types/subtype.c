/* The subtype prover.

   A goal is "every value that has all the types on the left has some type on
   the right".  Unions on the left and intersections on the right split a goal
   in two, and what a complement denies changes sides.  What is left is settled
   kind by kind, and pairs and vectors by goals about their contents.

   A goal that turns up inside its own proof is taken as true.  That is sound
   because it then concerns a part of the value, and a value has a recursive
   type only by a finite derivation: no circular list is a `list-of'.  */

#include "types/subtype.h"

#include "types/shallow.h"
#include "types/stack.h"
#include "types/verdict.h"

/* The search can take exponential time; at these bounds it gives up.  */
#define PROOF_DEPTH_LIMIT (4 * TYPE_DEPTH_LIMIT + 16)
#define PROOF_WORK_LIMIT 30000000
#define WORK_PER_GOAL 60

struct type_list
{
  const struct type *type;
  const struct type_list *next;
};

/* What `declare-subtype!' was told, newest first.  */
struct declaration
{
  const struct type *sub, *super;
  const struct declaration *next;
};

static _Atomic (const struct declaration *) declarations;

struct assumption
{
  const struct type_list *left, *right;
  const struct assumption *next;
};

/* The right of a goal, with its unions opened.  */
struct alternatives
{
  const struct type_list *all;
  const struct type_list *unsplit; /* The intersections still to split.  */
  const struct type_list *denied;  /* What is still to go to the left.  */
};

struct proof
{
  const struct declaration *declarations;
  long work;
  unsigned depth;
};

static const struct type_list *
push (const struct type *type, const struct type_list *next)
{
  struct type_list *list = allocate (sizeof *list);
  *list = (struct type_list){ type, next };
  return list;
}

static const struct type_list *
push_parts (const struct type *type, const struct type_list *list)
{
  for (size_t i = 0; i < type->count && type->parts[i]; i++)
    list = push (type->parts[i], list);
  return list;
}

static bool
contains (struct proof *proof, const struct type_list *list,
          const struct type *type)
{
  for (; list && --proof->work > 0; list = list->next)
    if (list->type == type)
      return true;
  return false;
}

static bool
contains_all (struct proof *proof, const struct type_list *list,
              const struct type_list *wanted)
{
  for (; wanted; wanted = wanted->next)
    if (!contains (proof, list, wanted->type))
      return false;
  return true;
}

static bool
enter (struct proof *proof)
{
  proof->work -= WORK_PER_GOAL;
  if (proof->work <= 0 || proof->depth >= PROOF_DEPTH_LIMIT)
    return false;
  check_stack (proof->depth++);
  return true;
}

static bool
leave (struct proof *proof, bool result)
{
  proof->depth--;
  return result;
}

/* The right side.  */

static struct alternatives
add_alternatives (struct proof *proof, struct alternatives right,
                  const struct type_list *pending)
{
  while (pending && (proof->work -= 4) > 0)
    {
      const struct type *type = pending->type;
      pending = pending->next;
      right.all = push (type, right.all);
      if (type->form == TYPE_UNION || type->form == TYPE_RECURSIVE)
        pending = push_parts (type, pending);
      else if (type->form == TYPE_INTERSECTION)
        right.unsplit = push (type, right.unsplit);
      else if (type->form == TYPE_COMPLEMENT && !type->unsettled)
        right.denied = push_parts (type, right.denied);

      for (const struct declaration *known = proof->declarations;
           known && --proof->work > 0; known = known->next)
        if (shallowly_within (known->super, type)
            && !contains (proof, right.all, known->sub))
          pending = push (known->sub, pending);
    }
  return right;
}

static bool
offers (struct proof *proof, const struct type_list *right,
        const struct type *type)
{
  for (; right && --proof->work > 0; right = right->next)
    if (shallowly_within (type, right->type))
      return true;
  return false;
}

static bool
offers_value (struct proof *proof, const struct type_list *right, SCM value)
{
  const kind_set kinds = value_kinds (value);
  for (; right && --proof->work > 0; right = right->next)
    {
      const struct type *type = right->type;
      if (!(kinds & ~type->sure)
          || (type->form == TYPE_LITERALS && type_has_literal (type, value))
          || (type->count == 0
              && type_verdict (type, key_of (value)) == VERDICT_YES))
        return true;
    }
  return false;
}

/* The left side.  */

static bool
may_have_value (const struct type_list *left, SCM value)
{
  for (; left; left = left->next)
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
    if (may_have_value (left, SCM_CAR (rest))
        && !offers_value (proof, right, SCM_CAR (rest)))
      return false;
  return true;
}

static bool
excludes (struct proof *proof, const struct type_list *left,
          const struct type *type)
{
  for (; left && --proof->work > 0; left = left->next)
    if (shallowly_disjoint (left->type, type))
      return true;
  return false;
}

/* Pairs and vectors.  */

static bool prove (struct proof *proof, const struct type_list *left,
                   const struct type_list *right,
                   const struct assumption *assumed);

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
deal_pairs (struct proof *proof, const struct pair_sides *left,
            struct pair_sides dealt, const struct type_list *pairs,
            const struct assumption *assumed)
{
  if (!pairs || !enter (proof))
    return false;
  const struct pair_sides to_car
      = { push (pairs->type->parts[0], dealt.cars), dealt.cdrs };
  const struct pair_sides to_cdr
      = { dealt.cars, push (cdr_type (pairs->type), dealt.cdrs) };
  return leave (
      proof,
      (prove (proof, left->cars, to_car.cars, assumed)
       || deal_pairs (proof, left, to_car, pairs->next, assumed))
          && (prove (proof, left->cdrs, to_cdr.cdrs, assumed)
              || deal_pairs (proof, left, to_cdr, pairs->next, assumed)));
}

static bool
pairs_covered (struct proof *proof, const struct type_list *left,
               const struct type_list *right, const struct assumption *assumed)
{
  struct pair_sides sides = { NULL, NULL };
  for (; left; left = left->next)
    if (describes_pairs (left->type))
      sides = (struct pair_sides){ push (left->type->parts[0], sides.cars),
                                   push (cdr_type (left->type), sides.cdrs) };

  const struct type_list *pairs = NULL;
  for (; right; right = right->next)
    if (describes_pairs (right->type)
        && !excludes (proof, sides.cars, right->type->parts[0])
        && !excludes (proof, sides.cdrs, cdr_type (right->type)))
      pairs = push (right->type, pairs);

  return deal_pairs (proof, &sides, (struct pair_sides){ NULL, NULL }, pairs,
                     assumed)
         || prove (proof, sides.cars, NULL, assumed)
         || prove (proof, sides.cdrs, NULL, assumed);
}

static bool
vectors_covered (struct proof *proof, const struct type_list *left,
                 const struct type_list *right,
                 const struct assumption *assumed)
{
  const struct type_list *elements = NULL;
  for (; left; left = left->next)
    if (left->type->form == TYPE_VECTOR)
      elements = push (left->type->parts[0], elements);
  for (; right; right = right->next)
    if (right->type->form == TYPE_VECTOR
        && prove (proof, elements, push (right->type->parts[0], NULL), assumed))
      return true;
  return false;
}

/* Goals.  */

static bool take_apart (struct proof *proof, const struct type_list *pending,
                        const struct type_list *left, struct alternatives right,
                        const struct assumption *assumed);

static bool
prove_with_denied (struct proof *proof, const struct type_list *left,
                   struct alternatives right, const struct assumption *assumed)
{
  if (!enter (proof))
    return false;
  const struct type_list *denied = right.denied;
  right.denied = NULL;
  /* A shape that comes from the right is not part of a finite derivation.  */
  for (const struct type_list *rest = denied; rest; rest = rest->next)
    if (rest->type->depth > 1)
      assumed = NULL;
  return leave (proof, take_apart (proof, denied, left, right, assumed));
}

/* Prove a goal whose left has been taken apart.  */
static bool
prove_by_kinds (struct proof *proof, const struct type_list *left,
                struct alternatives right, const struct assumption *assumed)
{
  kind_set open = ALL_KINDS;
  for (const struct type_list *rest = left; rest; rest = rest->next)
    {
      open &= rest->type->may;
      if (offers (proof, right.all, rest->type)
          || (rest->type->form == TYPE_LITERALS
              && literals_offered (proof, rest->type, left, right.all)))
        return true;
    }
  for (const struct type_list *rest = right.all; rest; rest = rest->next)
    open &= ~rest->type->sure;
  if (!open)
    return true;
  if (right.denied)
    return prove_with_denied (proof, left, right, assumed);

  while (right.unsplit && !(right.unsplit->type->may & open))
    right.unsplit = right.unsplit->next;
  if (!right.unsplit)
    return !(open & ~(KIND (PAIR) | KIND (VECTOR)))
           && (!(open & KIND (VECTOR))
               || vectors_covered (proof, left, right.all, assumed))
           && (!(open & KIND (PAIR))
               || pairs_covered (proof, left, right.all, assumed));

  if (!enter (proof))
    return false;
  const struct type *intersection = right.unsplit->type;
  right.unsplit = right.unsplit->next;
  bool proved = true;
  for (size_t i = 0; proved && i < intersection->count; i++)
    proved = prove_by_kinds (
        proof, left,
        add_alternatives (proof, right, push (intersection->parts[i], NULL)),
        assumed);
  return leave (proof, proved);
}

static bool
prove_each_case (struct proof *proof, const struct type *cases,
                 const struct type_list *pending, const struct type_list *left,
                 struct alternatives right, const struct assumption *assumed)
{
  if (offers (proof, right.all, cases))
    return true;
  if (!enter (proof))
    return false;
  bool proved = true;
  for (size_t i = 0; proved && i < cases->count; i++)
    proved = take_apart (proof, push (cases->parts[i], pending), left, right,
                         assumed);
  return leave (proof, proved);
}

/* Move the PENDING types to LEFT, with all that they imply.  */
static bool
take_apart (struct proof *proof, const struct type_list *pending,
            const struct type_list *left, struct alternatives right,
            const struct assumption *assumed)
{
  while (pending)
    {
      const struct type *type = pending->type;
      pending = pending->next;
      if (contains (proof, left, type))
        continue;
      if (excludes (proof, left, type))
        return true;
      if (--proof->work <= 0)
        return false;
      left = push (type, left);

      for (const struct declaration *known = proof->declarations;
           known && --proof->work > 0; known = known->next)
        if (shallowly_within (type, known->sub))
          {
            pending = push (known->super, pending);
            /* A declared shape is not part of a finite derivation.  */
            if (known->super->count > 0)
              assumed = NULL;
          }

      if (type->form == TYPE_UNION)
        return prove_each_case (proof, type, pending, left, right, assumed);
      if (type->form == TYPE_INTERSECTION || type->form == TYPE_RECURSIVE)
        pending = push_parts (type, pending);
      else if (type->form == TYPE_COMPLEMENT && !type->unsettled)
        right = add_alternatives (proof, right, push_parts (type, NULL));
    }
  return prove_by_kinds (proof, left, right, assumed);
}

static bool
prove (struct proof *proof, const struct type_list *left,
       const struct type_list *right, const struct assumption *assumed)
{
  if (!left && !right)
    return false;
  for (const struct assumption *goal = assumed; goal; goal = goal->next)
    if (contains_all (proof, left, goal->left)
        && contains_all (proof, right, goal->right))
      return true;
  if (!enter (proof))
    return false;

  const struct assumption goal = { left, right, assumed };
  const struct alternatives none = { NULL, NULL, NULL };
  return leave (proof, take_apart (proof, left, NULL,
                                   add_alternatives (proof, none, right),
                                   left ? &goal : assumed));
}

static bool
prove_afresh (const struct type_list *left, const struct type_list *right)
{
  struct proof proof = { atomic_load (&declarations), PROOF_WORK_LIMIT, 0 };
  return prove (&proof, left, right, NULL);
}

bool
type_within (const struct type *sub, const struct type *super)
{
  if (!(sub->may & ~super->sure) || shallowly_within (sub, super))
    return true;
  return prove_afresh (&(struct type_list){ sub, NULL },
                       &(struct type_list){ super, NULL });
}

bool
type_disjoint (const struct type *a, const struct type *b)
{
  return shallowly_disjoint (a, b)
         || prove_afresh (push (a, push (b, NULL)), NULL);
}

enum declared
type_declare_within (const struct type *sub, const struct type *super)
{
  struct declaration *added = allocate (sizeof *added);
  *added = (struct declaration){ sub, super, atomic_load (&declarations) };
  do
    {
      if (type_within (sub, super))
        return DECLARED_ALREADY;
      if (type_within (super, sub))
        return DECLARED_CYCLE;
      if (type_disjoint (sub, super))
        return DECLARED_DISJOINT;
    }
  while (!atomic_compare_exchange_strong (&declarations, &added->next, added));
  return DECLARED;
}
