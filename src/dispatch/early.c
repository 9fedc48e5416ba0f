/* Checking rows.  A row is a list (slot test ...), with a symbol for each test.
   It has a slot for each `struct' test, which holds the vtable to compare with;
   or else one slot, which holds #t.  */

#include "dispatch/early.h"

#include "dispatch/plan.h"
#include "tables/publish.h"
#include "tables/scope.h"

#define KEYS_PER_TEST 2
#define ROW_WIDTH_LIMIT NOTE_WIDTH_LIMIT

/* The first slots of a vector of flags.  */
enum
{
  FLAGS_SNAPSHOT, /* A scope that has the same instances as none, or #f.  */
  FLAGS_FIRST_ROW
};

/* The keys of the values that pass each test; 0 ends them.  Compiled programs
   name these, so none may change its meaning.  */
static const struct
{
  const char *name;
  value_key keys[KEYS_PER_TEST];
} tests[] = {
  { "any", { KEY_IGNORED } },
  { "exact-integer", { KEY_FIXNUM, scm_tc16_big } },
  { "char", { KEY_CHAR } },
  { "empty", { SCM_EOL_BITS } },
  { "true", { SCM_BOOL_T_BITS } },
  { "false", { SCM_BOOL_F_BITS } },
  { "pair", { KEY_PAIR } },
  { "symbol", { scm_tc7_symbol } },
  { "keyword", { scm_tc7_keyword } },
  { "string", { scm_tc7_string } },
  { "vector", { scm_tc7_vector } },
};

static SCM test_names[COUNT_OF (tests)], struct_test;

/* A row, as the keys that it lets through at each position.  */
struct row
{
  size_t count;
  value_key keys[ROW_WIDTH_LIMIT][KEYS_PER_TEST];
  struct note flags;
};

static bool
read_test (struct row *row, SCM name, const struct type *type)
{
  value_key *keys = row->keys[row->count++];
  for (size_t i = 0; i < COUNT_OF (tests); i++)
    if (scm_is_eq (name, test_names[i]))
      {
        for (size_t k = 0; k < KEYS_PER_TEST; k++)
          keys[k] = tests[i].keys[k];
        return true;
      }
  if (!scm_is_eq (name, struct_test) || !type_names_vtable (type))
    return false;
  keys[0] = SCM_UNPACK (type->datum) + scm_tc3_struct;
  row->flags.values[row->flags.count++] = type->datum;
  return true;
}

/* Fill in ROW, which is zeroed, unless FORM is of no use for INSTANCE.  */
static bool
read_row (struct row *row, SCM flags, SCM form, const struct spec *spec,
          const struct instance *instance)
{
  const long length = scm_ilength (form);
  if (length < 2 || length > ROW_WIDTH_LIMIT + 1
      || (size_t)length <= spec->arity
      || !scm_is_unsigned_integer (SCM_CAR (form), FLAGS_FIRST_ROW, INT32_MAX))
    return false;
  for (SCM rest = SCM_CDR (form); scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      const size_t variable = spec_variable (spec, row->count);
      if (!read_test (row, SCM_CAR (rest),
                      variable == UNMARKED
                          ? anything_type
                          : instance_type (instance, variable)))
        return false;
    }
  if (row->flags.count == 0)
    row->flags.values[row->flags.count++] = SCM_BOOL_T;
  const size_t start = scm_to_size_t (SCM_CAR (form));
  if (start + row->flags.count > SCM_SIMPLE_VECTOR_LENGTH (flags))
    return false;
  row->flags.owner = flags;
  row->flags.slots = SCM_I_VECTOR_WELTS (flags) + start;
  return true;
}

static bool
is_raised (const struct row *row)
{
  return scm_is_true (read_note (row->flags.slots));
}

/* Whether each call that passes ROW takes INSTANCE.  A bit of CHOICE picks one
   of the keys at a position.  */
static bool
row_holds (const struct row *row, const struct table *table,
           const struct spec *spec, const struct instance *instance)
{
  for (unsigned choice = 0; choice < 1U << row->count; choice++)
    {
      value_key keys[ROW_WIDTH_LIMIT];
      bool exists = true;
      for (size_t i = 0; exists && i < row->count; i++)
        {
          keys[i] = row->keys[i][choice >> i & 1];
          exists = keys[i] != 0;
        }
      if (!exists)
        continue;
      const struct query query
          = { spec->operation, NULL, false, row->count, keys };
      SCM plan = make_plan (table, spec, &query, NULL);
      if (!scm_is_pair (plan) || !scm_is_eq (SCM_CDR (plan), to_scm (instance)))
        return false;
    }
  return true;
}

/* The rows that an entry has for one instance.  */
struct offer
{
  const struct operation *operation;
  SCM flags, rows;
  const struct offer *next;
};

static const struct offer *
offered_rows (const struct instance *instance,
              const struct operation *operation)
{
  const struct offer *offer = layer_annex (&instance->layer)->offers;
  while (offer && offer->operation != operation)
    offer = offer->next;
  return offer;
}

void
early_raise_flags (const struct table *table, const struct spec *spec,
                   SCM chosen, uintptr_t epoch)
{
  if (!has_tag (chosen, instance_tag))
    return;
  const struct instance *instance = from_scm (chosen);
  const struct offer *offer = offered_rows (instance, spec->operation);
  if (!offer)
    return;

  SCM flags = offer->flags;
  for (SCM rest = offer->rows; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      struct row row = { 0 };
      if (read_row (&row, flags, SCM_CAR (rest), spec, instance)
          && !is_raised (&row) && row_holds (&row, table, spec, instance))
        {
          SCM *slot = SCM_I_VECTOR_WELTS (flags) + FLAGS_SNAPSHOT;
          SCM snapshot = class_snapshot (table->layer.class);
          leave_note ((struct note){ flags, slot, 1, { snapshot } },
                      read_note (slot), table, epoch);
          leave_note (row.flags, SCM_BOOL_F, table, epoch);
        }
    }
}

/* Primitives.  */

/* Say that an entry of OPERATION with FLAGS has ROWS for INSTANCE.  */
static SCM
offer_rows_x (SCM instance, SCM operation, SCM flags, SCM rows)
{
  const char *const who = "%offer-rows!";
  struct layer *layer = &checked_instance (instance, who)->layer;
  if (!SCM_I_IS_MUTABLE_VECTOR (flags)
      || SCM_SIMPLE_VECTOR_LENGTH (flags) < FLAGS_FIRST_ROW)
    wrong_type (who, "a vector of flags", flags);
  checked_length (rows, who);
  if (checked_operation (operation, who)->class == layer->class)
    {
      struct annex *annex = layer_own_annex (layer);
      struct offer *offer = allocate (sizeof *offer);
      *offer = (struct offer){ from_scm (operation), flags,
                               scm_list_copy (rows), annex->offers };
      annex->offers = offer;
    }
  return SCM_UNSPECIFIED;
}

static bool
passes (const struct row *row, const SCM *arguments, size_t count)
{
  for (size_t i = 0; i < count && count == row->count; i++)
    if (row->keys[i][0] != KEY_IGNORED
        && row->keys[i][0] != key_of (arguments[i])
        && row->keys[i][1] != key_of (arguments[i]))
      return false;
  return count == row->count;
}

/* How an entry treats a call that takes INSTANCE: `raised' or `lowered' for the
   flag of the row that it passes, `untested' if it passes none, or #f if no
   entry has the instance.  */
static SCM
early_state (SCM object, SCM instance, SCM argument_list)
{
  const char *const who = "%early-state";
  const struct operation *operation = checked_operation (object, who);
  const struct offer *offer
      = offered_rows (checked_instance (instance, who), operation);
  size_t count = 0;
  const SCM *arguments = list_to_array (argument_list, &count, who);
  if (!offer)
    return SCM_BOOL_F;
  for (SCM rest = offer->rows; scm_is_pair (rest); rest = SCM_CDR (rest))
    {
      struct row row = { 0 };
      if (read_row (&row, offer->flags, SCM_CAR (rest),
                    operation_spec (operation), from_scm (instance))
          && passes (&row, arguments, count))
        return scm_from_utf8_symbol (is_raised (&row) ? "raised" : "lowered");
    }
  return scm_from_utf8_symbol ("untested");
}

void
init_early (void)
{
  for (size_t i = 0; i < COUNT_OF (tests); i++)
    test_names[i] = scm_from_utf8_symbol (tests[i].name);
  struct_test = scm_from_utf8_symbol ("struct");
}

void
define_early_primitives (void)
{
  define_primitive ("%offer-rows!", 4, 0, offer_rows_x);
  define_primitive ("%early-state", 3, 0, early_state);
}
