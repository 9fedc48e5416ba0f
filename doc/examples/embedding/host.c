/* A program that embeds Guile and takes part in a script's class.

     cc host.c $(pkg-config --cflags --libs guile-predicate-classes) -lm -o host
     ./host

   Its circles are C structs, and their methods are plain C functions.  The
   script adds rectangles, and `qsort' orders both kinds.  */

#include <math.h>
#include <predicate-classes.h>
#include <stdio.h>
#include <stdlib.h>

struct circle
{
  double radius;
};

static struct circle *
make_circle (double radius)
{
  struct circle *circle = scm_malloc (sizeof *circle);
  circle->radius = radius;
  return circle;
}

static void
free_circle (SCM circle)
{
  free (scm_foreign_object_ref (circle, 0));
}

static double
circle_area (const struct circle *circle)
{
  return acos (-1) * circle->radius * circle->radius;
}

static const char *
circle_name (const struct circle *circle)
{
  return circle->radius < 2 ? "small circle" : "large circle";
}

static SCM
method (const char *name, gpc_t_function function, const char *signature,
        SCM types)
{
  return scm_cons (scm_from_utf8_symbol (name),
                   gpc_c_make_procedure (name, function, signature, types));
}

static void
add_circles (SCM shape_class)
{
  SCM types = scm_list_1 (scm_make_foreign_object_type (
      scm_from_utf8_symbol ("circle"),
      scm_list_1 (scm_from_utf8_symbol ("pointer")), free_circle));
  scm_c_define ("circle",
                gpc_c_make_procedure ("circle", (gpc_t_function)make_circle,
                                      "new object (double)", types));
  gpc_add_instance_x (shape_class, types,
                      scm_list_2 (method ("area", (gpc_t_function)circle_area,
                                          "double (object)", types),
                                  method ("name", (gpc_t_function)circle_name,
                                          "string (object)", types)));
}

static void
note_failure (SCM exception, void *status)
{
  scm_print_exception (
      scm_current_error_port (), SCM_BOOL_F,
      scm_call_1 (scm_c_public_ref ("guile", "exception-kind"), exception),
      scm_call_1 (scm_c_public_ref ("guile", "exception-args"), exception));
  *(int *)status = EXIT_FAILURE;
}

static void
print_shape (SCM shape_class, SCM shape)
{
  char *name = scm_to_utf8_string (
      scm_call_1 (gpc_c_operation (shape_class, "name"), shape));
  SCM area = scm_call_1 (gpc_c_operation (shape_class, "area"), shape);
  printf ("%6.2f  %s\n", scm_to_double (area), name);
  free (name);
}

static void *
run (void *status)
{
  gpc_init ();
  scm_c_primitive_load ("shape.scm");
  scm_set_current_module (scm_c_resolve_module ("guile-user"));
  SCM shape_class = gpc_c_find ("shape", "Shape");
  add_circles (shape_class);

  SCM list = scm_c_primitive_load ("script.scm");
  const size_t count = scm_to_size_t (scm_length (list));
  SCM *shapes = scm_gc_malloc (count * sizeof (SCM), "shapes");
  for (size_t i = 0; i < count; i++, list = scm_cdr (list))
    shapes[i] = scm_car (list);

  gpc_t_function compare = gpc_c_make_function_pointer (
      gpc_c_operation (shape_class, "compare-areas"), "int (SCM*, SCM*)",
      SCM_EOL, note_failure, status);
  qsort (shapes, count, sizeof (SCM),
         (int (*) (const void *, const void *))compare);
  gpc_release_function_pointer (compare);

  for (size_t i = 0; i < count; i++)
    print_shape (shape_class, shapes[i]);
  return status;
}

int
main (void)
{
  int status = EXIT_SUCCESS;
  /* The result is NULL after an exception, which Guile has printed.  */
  return scm_with_guile (run, &status) ? status : EXIT_FAILURE;
}
