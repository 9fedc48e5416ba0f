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

AC_ARG_VAR([GUILE], [the Guile 3.0 interpreter])
AC_ARG_VAR([GUILD], [its compiler driver])
AC_PATH_PROGS([GUILE], [guile-3.0 guile3.0 guile])
AS_IF([test -z "$GUILE"],
  [AC_MSG_ERROR([the guile program is needed (Debian package: guile-3.0)])])
AC_PATH_PROGS([GUILD], [guild-3.0 guild3.0 guild])
AS_IF([test -z "$GUILD"],
  [AC_MSG_ERROR([the guild program is needed (Debian package: guile-3.0-dev)])])

dnl A tarball has the manual ready; a checkout has to build it.
AC_CHECK_PROG([have_makeinfo], [makeinfo], [yes], [no])
AS_IF([test "$have_makeinfo" = no && test ! -f "$srcdir/doc/guile-predicate-classes.info"],
  [AC_MSG_ERROR([makeinfo is needed to build the manual (Debian package: texinfo)])])

AC_SUBST([guilemoduledir], ['${datadir}/guile/site/3.0'])
AC_SUBST([guileobjectdir], ['${libdir}/guile/3.0/site-ccache'])

AC_CONFIG_FILES([Makefile src/guile-predicate-classes.pc])
AC_CONFIG_FILES([build-aux/pre-inst-env], [chmod +x build-aux/pre-inst-env])
AC_OUTPUT

expand ()
{
  expanded=$[1]
  for _ in 1 2 3 4; do eval "expanded=\"$expanded\""; done
  AS_ECHO(["$expanded"])
}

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
  export PKG_CONFIG_PATH=`expand "$libdir"`/pkgconfig
EOF
