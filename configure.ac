AC_PREREQ([2.69])
AC_INIT([guile-predicate-classes], [0.1.0])
AC_CONFIG_SRCDIR([src/extension.c])
AC_CONFIG_AUX_DIR([build-aux/autotools])
AC_CONFIG_MACRO_DIRS([build-aux/autotools])

dnl Make and Libtool both split file names at white space.
AS_CASE(["`pwd`:`cd "$srcdir" && pwd`:$prefix"], [*' '*],
  [AC_MSG_ERROR([the source, build and installation directories must have no space in their names; move the checkout or choose another --prefix])])

AM_INIT_AUTOMAKE([1.14 foreign subdir-objects info-in-builddir -Wall -Wno-portability -Wno-override])
AM_SILENT_RULES([yes])

AC_PROG_CC
AS_IF([test "$cross_compiling" = yes],
  [AC_MSG_ERROR([cross-compiling is not supported: compiling the Scheme modules loads the C library that was just built, so it must run on this machine; build on the target, or in an emulator of it])])
dnl Only for a test that the header can be used from C++.
AC_PROG_CXX
AM_PROG_AR
AC_PROG_SED
LT_INIT([disable-static])
AC_SUBST([objdir])

m4_ifndef([PKG_CHECK_MODULES],
  [m4_fatal([pkg-config is needed (Debian package: pkg-config)])])
PKG_PROG_PKG_CONFIG
AS_IF([test -z "$PKG_CONFIG"],
  [AC_MSG_ERROR([pkg-config is needed (Debian package: pkg-config)])])
PKG_CHECK_MODULES([GUILE], [guile-3.0 >= 3.0.8], [],
  [AC_MSG_ERROR([Guile 3.0.8 or later is needed, with its headers (Debian package: guile-3.0-dev)])])
PKG_CHECK_MODULES([FFI], [libffi], [],
  [AC_MSG_ERROR([libffi is needed, with its headers (Debian package: libffi-dev)])])

AC_ARG_VAR([GUILE], [the Guile interpreter, if not the one in guile-3.0.pc])
AC_ARG_VAR([GUILD], [its compiler driver, likewise])
guile_variable ()
{
  $PKG_CONFIG --variable="$[1]" guile-3.0 2>/dev/null
}
test -n "$GUILE" || GUILE=`guile_variable guile`
test -n "$GUILD" || GUILD=`guile_variable guild`

dnl These keep an absolute name, and look for any other on PATH.
AC_PATH_PROGS([GUILE], [${GUILE:-guile-3.0 guile3.0 guile}])
AS_IF([test ! -x "$GUILE"],
  [AC_MSG_ERROR([the guile program is needed (Debian package: guile-3.0)])])
AC_PATH_PROGS([GUILD], [${GUILD:-guild-3.0 guild3.0 guild}])
AS_IF([test ! -x "$GUILD"],
  [AC_MSG_ERROR([the guild program is needed (Debian package: guile-3.0-dev)])])

dnl An installation directory, as Make will expand it.
expand ()
(
  test "$prefix" != NONE || prefix=$ac_default_prefix
  test "$exec_prefix" != NONE || exec_prefix=$prefix
  expanded=$[1]
  for _ in 1 2 3 4; do eval "expanded=\"$expanded\""; done
  AS_ECHO(["$expanded"])
)

dnl Whether the dynamic loader always searches a directory.  It searches
dnl /usr/local/lib only after ldconfig, if at all.
is_system_directory ()
{
  AS_ECHO(["$[1]/"]) | tr -s / |
    grep -E '^(/usr)?/lib(32|64|x32)?/([[^/]]*-(linux-[[^/]]*|gnu)/)?$' >/dev/null
}

AC_SUBST([LIBRARY_RPATH], [''])
is_system_directory "`expand "$libdir"`" ||
  LIBRARY_RPATH='-Wl,-rpath,${libdir}'

dnl Every Guile 3.0 has the same soname, so without this a program that was
dnl linked with a private one would run with the system's.
AC_SUBST([GUILE_RPATH], [''])
guile_libdir=`guile_variable libdir`
test -z "$guile_libdir" || is_system_directory "$guile_libdir" ||
  GUILE_RPATH=-Wl,-rpath,$guile_libdir
GUILE_LIBS="$GUILE_LIBS $GUILE_RPATH"

dnl Two builds of one version differ in where they are installed.
cat >conftest-guile.scm <<'EOF'
(eval-when (expand)
  (format #t "Guile ~a in ~a~%" (version) (assq-ref %guile-build-info 'libdir)))
EOF
which_guile ()
{
  GUILE=$GUILE GUILE_AUTO_COMPILE=0 "$[@]" 2>&AS_MESSAGE_LOG_FD | grep '^Guile '
}

AC_MSG_CHECKING([which Guile a C program gets])
saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$GUILE_CFLAGS $CPPFLAGS" LIBS="$GUILE_LIBS $LIBS"
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <libguile.h>]], [[
    scm_init_guile ();
    if (scm_to_int (scm_string_to_number (scm_micro_version (), SCM_UNDEFINED))
        == SCM_MICRO_VERSION)
      scm_c_primitive_load ("conftest-guile.scm");
    scm_flush_all_ports ();]])],
  [of_library=`which_guile ./conftest$EXEEXT`], [of_library=])
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS
AC_MSG_RESULT([${of_library:-none}])
AS_IF([test -z "$of_library"],
  [AC_MSG_ERROR([a program does not build and run with libguile, or gets another version than that of the headers; see config.log])])

require_same_guile ()
{
  found=`which_guile "$[@]" conftest-guile.scm`
  AS_IF([test "$found" != "$of_library"],
    [AC_MSG_ERROR([$[1] runs ${found:-no Guile}, but libguile is $of_library; choose a Guile with PKG_CONFIG_PATH, and leave GUILE and GUILD unset])])
}
require_same_guile "$GUILE" -s
require_same_guile "$GUILD" compile -O0 -o conftest-guile.go
rm -f conftest-guile.*

dnl A tarball has the manual ready; a checkout has to build it.
AC_CHECK_PROG([have_makeinfo], [makeinfo], [yes], [no])
AS_IF([test "$have_makeinfo" = no && test ! -f "$srcdir/doc/guile-predicate-classes.info"],
  [AC_MSG_ERROR([makeinfo is needed to build the manual (Debian package: texinfo)])])

AC_SUBST([guilemoduledir], ['${datadir}/guile/site/3.0'])
AC_SUBST([guileobjectdir], ['${libdir}/guile/3.0/site-ccache'])

AC_CONFIG_FILES([Makefile src/guile-predicate-classes.pc])
AC_CONFIG_FILES([build-aux/pre-inst-env], [chmod +x build-aux/pre-inst-env])
AC_OUTPUT

cat <<EOF

'make install' will put
  the Scheme modules in    `expand "$guilemoduledir"`
  their compiled files in  `expand "$guileobjectdir"`
  the C library in         `expand "$libdir"`
  its header in            `expand "$includedir"`
  the manual in            `expand "$infodir"`

Unless Guile searches there already, set
  export GUILE_LOAD_PATH=`expand "$guilemoduledir"`
  export GUILE_LOAD_COMPILED_PATH=`expand "$guileobjectdir"`
and, to build C programs against the library,
  export PKG_CONFIG_PATH=`expand "$libdir"`/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
EOF
