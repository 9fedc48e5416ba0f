AC_PREREQ([2.69])
AC_INIT([guile-predicate-classes], [0.4.0])
AC_CONFIG_SRCDIR([src/extension.c])
AC_CONFIG_AUX_DIR([build-aux/autotools])
AC_CONFIG_MACRO_DIRS([build-aux/autotools])

dnl Make and Libtool both split file names at white space.
AS_CASE(["`pwd`:`cd "$srcdir" && pwd`:$prefix"], [*' '*],
  [AC_MSG_ERROR([the source, build and installation directories must have no space in their names; move the checkout or choose another --prefix])])

AM_INIT_AUTOMAKE([1.14 foreign subdir-objects info-in-builddir -Wall -Wno-portability -Wno-override])
AM_SILENT_RULES([yes])

AC_PROG_CC
AM_PROG_AR
AC_PROG_SED
LT_INIT([disable-static])
AC_SUBST([objdir])

dnl Not AC_PROG_CXX: Libtool would remember for good that there was none.
AC_ARG_VAR([CXX], [the C++ compiler, which only one test needs (default: c++)])
AC_ARG_VAR([CXXFLAGS], [its flags])
: "${CXX:=c++}"

dnl That the host's programs happen to run here does not make Guile the host's.
test "$host" = "$build" || cross_compiling=yes
AM_CONDITIONAL([CROSS_COMPILING], [test "$cross_compiling" = yes])
AC_ARG_WITH([native-build],
  [AS_HELP_STRING([--with-native-build=DIR],
    [when cross-compiling, the build directory or installation prefix of this
     version for the build machine])],
  [AS_IF([test "$cross_compiling" != yes],
    [AC_MSG_ERROR([--with-native-build is only for cross-compiling; give --host too])])])

dnl Compiling a module loads those that it imports, and so the C library.
AS_IF([test "$cross_compiling" = yes], [
  AS_CASE([$with_native_build], [''|yes|no],
    [AC_MSG_ERROR([cross-compiling needs a native build of $PACKAGE_STRING for the Scheme compiler to load; configure and make one in another directory, and name that, or the prefix where it is installed, with --with-native-build=DIR])])
  native=`cd "$with_native_build" 2>/dev/null && pwd` ||
    AC_MSG_ERROR([the native build $with_native_build is not a directory])
  AS_CASE([$native], [*' '*],
    [AC_MSG_ERROR([the native build must have no space in its name])])
  for native_pc in "$native"/src/$PACKAGE.pc \
      "$native"/lib*/pkgconfig/$PACKAGE.pc \
      "$native"/lib/"$build_cpu"-*/pkgconfig/$PACKAGE.pc ''; do
    test ! -f "$native_pc" || break
  done
  AS_IF([test -z "$native_pc"],
    [AC_MSG_ERROR([$native has no build or installation of $PACKAGE])])
  native_version=`$SED -n 's/^Version: //p' "$native_pc"`
  AS_IF([test "$native_version" != "$VERSION"],
    [AC_MSG_ERROR([the native build in $native is of version $native_version, not $VERSION])])
  AS_IF([test -x "$native/build-aux/pre-inst-env"],
    [NATIVE_ENV=$native/build-aux/pre-inst-env],
    [NATIVE_ENV=`
      eval "\`grep '^[[a-z_]]*=' "$native_pc"\`"
      AS_ECHO(["env GUILE_LOAD_PATH=$sitedir GUILE_LOAD_COMPILED_PATH=$siteccachedir"])`])])
AC_SUBST([NATIVE_ENV])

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
dnl When cross-compiling, pkg-config describes the host's Guile.
AS_IF([test "$cross_compiling" != yes],
  [test -n "$GUILE" || GUILE=`guile_variable guile`
   test -n "$GUILD" || GUILD=`guile_variable guild`])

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
guile_libdir=${guile_libdir#"${PKG_CONFIG_SYSROOT_DIR%/}"}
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

saved_CPPFLAGS=$CPPFLAGS saved_LIBS=$LIBS
CPPFLAGS="$GUILE_CFLAGS $CPPFLAGS" LIBS="$GUILE_LIBS $LIBS"
AC_MSG_CHECKING([whether a C program links with libguile])
AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <libguile.h>]], [[
    scm_init_guile ();
    if (scm_to_int (scm_string_to_number (scm_micro_version (), SCM_UNDEFINED))
        == SCM_MICRO_VERSION)
      scm_c_primitive_load ("conftest-guile.scm");
    scm_flush_all_ports ();]])],
  [AC_MSG_RESULT([yes])
   test "$cross_compiling" = yes || of_library=`which_guile ./conftest$EXEEXT`],
  [AC_MSG_RESULT([no])
   AC_MSG_ERROR([a program for $host does not link with the libguile that pkg-config finds; see config.log])])
CPPFLAGS=$saved_CPPFLAGS LIBS=$saved_LIBS

AS_IF([test "$cross_compiling" = yes], [
  of_library=`which_guile "$GUILE" -s conftest-guile.scm`
  host_guile=`$PKG_CONFIG --modversion guile-3.0`
  AS_CASE([$of_library], ["Guile $host_guile in "*], [],
    [AC_MSG_ERROR([$GUILE runs ${of_library:-no Guile}, but the host has Guile $host_guile; name a native Guile of that version with GUILE and GUILD])])
  advice='name programs of one native Guile with GUILE and GUILD'
], [
  AS_IF([test -z "$of_library"],
    [AC_MSG_ERROR([a program does not run with libguile, or gets another version than that of the headers; see config.log])])
  advice='choose a Guile with PKG_CONFIG_PATH, and leave GUILE and GUILD unset'
])
AC_MSG_NOTICE([using $of_library])

require_same_guile ()
{
  found=`which_guile "$[@]" conftest-guile.scm`
  AS_IF([test "$found" != "$of_library"],
    [AC_MSG_ERROR([$[1] runs ${found:-no Guile}, but the build uses $of_library; $advice])])
}
require_same_guile "$GUILE" -s
require_same_guile "$GUILD" compile -O0 -o conftest-guile.go

guild_compiles_for_host ()
{
  AS_ECHO(["$[1]"]) >conftest-guile.scm
  GUILE_AUTO_COMPILE=0 $NATIVE_ENV env GUILE="$GUILE" "$GUILD" compile \
    --target="$host" -o conftest-guile.go conftest-guile.scm \
    >&AS_MESSAGE_LOG_FD 2>&1
}
AS_IF([test "$cross_compiling" = yes], [
  guild_compiles_for_host '#t' ||
    AC_MSG_ERROR([$GUILD cannot compile for $host; see config.log])
  guild_compiles_for_host '(use-modules (predicate-classes))' ||
    AC_MSG_ERROR([$GUILD cannot load the native build in $native; run make there, or see config.log])])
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
