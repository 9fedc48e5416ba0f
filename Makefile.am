ACLOCAL_AMFLAGS = -I build-aux/autotools

PRE_INST_ENV = GUILE_AUTO_COMPILE=0 build-aux/pre-inst-env

# The source files that match the patterns $1.  So no list can forget one.
files = $(filter-out $(config_module), \
  $(patsubst $(srcdir)/%,%,$(sort $(wildcard $(addprefix $(srcdir)/,$1)))))

## The C core.

library = src/libguile-predicate-classes.la
lib_LTLIBRARIES = src/libguile-predicate-classes.la

src_libguile_predicate_classes_la_SOURCES = \
  src/extension.c src/extension.h \
  src/object.c src/object.h \
  src/public.c \
  src/recent.c src/recent.h \
  src/types/declared-subtypes.c src/types/declared-subtypes.h \
  src/types/formers.c src/types/formers.h \
  src/types/goal.c src/types/goal.h \
  src/types/goops.c src/types/goops.h \
  src/types/key.c src/types/key.h \
  src/types/known.c src/types/known.h \
  src/types/pattern.c src/types/pattern.h \
  src/types/proof.c src/types/proof.h \
  src/types/record.c src/types/record.h \
  src/types/shallow.c src/types/shallow.h \
  src/types/smob.c src/types/smob.h \
  src/types/stack.c src/types/stack.h \
  src/types/subtype.c src/types/subtype.h \
  src/types/type.c src/types/type.h \
  src/types/value-type.c src/types/value-type.h \
  src/types/verdict.c src/types/verdict.h \
  src/tables/add-remove.c src/tables/add-remove.h \
  src/tables/class.c src/tables/class.h \
  src/tables/class-type.c src/tables/class-type.h \
  src/tables/define-class.c src/tables/define-class.h \
  src/tables/demand.c src/tables/demand.h \
  src/tables/doubles.c src/tables/doubles.h \
  src/tables/filing.c src/tables/filing.h \
  src/tables/hiding.c src/tables/hiding.h \
  src/tables/index.c src/tables/index.h \
  src/tables/instance.c src/tables/instance.h \
  src/tables/instantiate.c src/tables/instantiate.h \
  src/tables/kept-values.c src/tables/kept-values.h \
  src/tables/landmarks.c src/tables/landmarks.h \
  src/tables/layer.c src/tables/layer.h \
  src/tables/order.c src/tables/order.h \
  src/tables/publish.c src/tables/publish.h \
  src/tables/reload.c src/tables/reload.h \
  src/tables/scope.c src/tables/scope.h \
  src/tables/table.c src/tables/table.h \
  src/dispatch/by-type.c src/dispatch/by-type.h \
  src/dispatch/cache.c src/dispatch/cache.h \
  src/dispatch/choose.c src/dispatch/choose.h \
  src/dispatch/early.c src/dispatch/early.h \
  src/dispatch/going-on.c src/dispatch/going-on.h \
  src/dispatch/outcome.c src/dispatch/outcome.h \
  src/dispatch/pick.c src/dispatch/pick.h \
  src/dispatch/plan.c src/dispatch/plan.h \
  src/dispatch/probe.c src/dispatch/probe.h \
  src/dispatch/problems.c src/dispatch/problems.h \
  src/dispatch/rank.c src/dispatch/rank.h \
  src/dispatch/refine.h \
  src/dispatch/resolve.c src/dispatch/resolve.h \
  src/dispatch/search.c src/dispatch/search.h \
  src/dispatch/shortcut.c src/dispatch/shortcut.h \
  src/host/c-function.c src/host/c-function.h \
  src/host/convert.c src/host/convert.h \
  src/host/function-pointer.c src/host/function-pointer.h \
  src/host/host.c src/host/host.h \
  src/host/interface.c src/host/interface.h \
  src/host/null.c src/host/null.h \
  src/host/signature.c src/host/signature.h \
  src/host/wrap.c src/host/wrap.h

AM_CPPFLAGS = -I$(srcdir)/src $(GUILE_CFLAGS) $(FFI_CFLAGS) \
  -DGUILE_MODULE_DIR='"$(guilemoduledir)"' \
  -DGUILE_OBJECT_DIR='"$(guileobjectdir)"'
AM_CFLAGS = -std=gnu11 -Wall -Wextra -fvisibility=hidden
src_libguile_predicate_classes_la_LIBADD = $(GUILE_LIBS) $(FFI_LIBS)
# The first number less the last is in the soname, which must not change.
src_libguile_predicate_classes_la_LDFLAGS = -version-info 0:1:0 -no-undefined \
  -export-symbols-regex '^gpc_'

# It has the installation directories built in.
src/public.lo: Makefile

include_HEADERS = src/predicate-classes.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/guile-predicate-classes.pc

## The Scheme layer.

modules = $(call files,scheme/*.scm scheme/*/*.scm scheme/*/*/*.scm \
  scheme/*/*/*/*.scm)

config_module = scheme/predicate-classes/internal/config.scm
objects = $(modules:.scm=.go) $(config_module:.scm=.go)

$(config_module): $(config_module).in $(library) Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	name=`$(SED) -n "s/^dlname='\(.*\)'/\1/p" $(library)` && \
	$(SED) "s|@LIBRARY_FILE[@]|$(libdir)/$$name|" \
	  $(srcdir)/$(config_module).in > $@.new && mv $@.new $@

# Nothing may be inlined into users' programs: it would outlive its release.
GUILD_FLAGS = -O2 -Ono-inlinable-exports -W1

if CROSS_COMPILING
# Imports come from the native build.  Our folders are last on the load path,
# only so that compiled files name their sources relative to it.
COMPILE_SCHEME = GUILE_AUTO_COMPILE=0 $(NATIVE_ENV) sh -c \
  'GUILE_LOAD_PATH=$$GUILE_LOAD_PATH:$$0 GUILE=$(GUILE) exec "$$@"' \
  $(abs_builddir)/scheme:$(abs_srcdir)/scheme $(GUILD) compile --target=$(host)
else
COMPILE_SCHEME = $(PRE_INST_ENV) $(GUILD) compile
endif

SUFFIXES = .scm .go
.scm.go:
	$(AM_V_GEN)rm -f $@ && $(COMPILE_SCHEME) $(GUILD_FLAGS) -o $@ $< >/dev/null

scheme/imports.mk: $(modules) build-aux/import-rules.scm build-aux/modules.scm \
  Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(GUILE) --no-auto-compile -L $(srcdir) \
	  $(srcdir)/build-aux/import-rules.scm $(srcdir) $(modules) > $@.new && \
	mv $@.new $@

# An autoloaded module may be loaded from its source, and it needs these.
$(objects): $(library) $(config_module)
-include scheme/imports.mk

all-local: $(objects)

# Guile only uses a compiled file that is newer than its source.
install-data-local: $(objects)
	@set -e; for file in $(modules) $(config_module) $(objects); do \
	  case $$file in \
	    *.go) target='$(DESTDIR)$(guileobjectdir)'/$${file#scheme/} ;; \
	    *) target='$(DESTDIR)$(guilemoduledir)'/$${file#scheme/} ;; \
	  esac; \
	  test -f $$file || file=$(srcdir)/$$file; \
	  echo " $(INSTALL_DATA) $$file '$$target'"; \
	  $(MKDIR_P) "$${target%/*}"; \
	  $(INSTALL_DATA) $$file "$$target"; \
	done

# A folder goes with the last file in it.
uninstall-local:
	@for file in $(modules) $(config_module) $(objects); do \
	  case $$file in \
	    *.go) root='$(DESTDIR)$(guileobjectdir)' ;; \
	    *) root='$(DESTDIR)$(guilemoduledir)' ;; \
	  esac; \
	  file=$${file#scheme/}; \
	  echo " rm -f '$$root/$$file'"; \
	  rm -f "$$root/$$file" || exit; \
	  while test "$$file" != "$${file%/*}"; do \
	    file=$${file%/*}; \
	    rmdir "$$root/$$file" 2>/dev/null || :; \
	  done; \
	done

## The manual.

info_TEXINFOS = doc/guile-predicate-classes.texi
doc_guile_predicate_classes_TEXINFOS = $(call files,doc/*.texi)

# `make distcheck' would build this, and so need TeX.
dvi:

examples = $(call files,doc/examples/*.expected doc/examples/*.scm \
  doc/examples/*/*.expected doc/examples/*/*.scm)

## The tests.

test_files = $(call files,test-suite/*/*.test)

test_support = $(call files,test-suite/*.scm test-suite/*/*.scm)

check_PROGRAMS = \
  doc/examples/embedding/host test-suite/host/c++ test-suite/host/host \
  test-suite/host/small-stack
test_suite_host_host_SOURCES = \
  test-suite/host/check.c test-suite/host/check.h \
  test-suite/host/classes.c \
  test-suite/host/functions.c \
  test-suite/host/nulls.c \
  test-suite/host/pointers.c \
  test-suite/host/slots.c
test_suite_host_host_CPPFLAGS = -I$(srcdir)/src $(GUILE_CFLAGS)
test_suite_host_host_LDADD = $(library) $(GUILE_LIBS) -lm
test_suite_host_c___SOURCES =
test_suite_host_c___LDADD = $(cxx_object) $(test_suite_host_host_LDADD)
test_suite_host_small_stack_SOURCES = test-suite/host/small-stack.c
test_suite_host_small_stack_CPPFLAGS = $(test_suite_host_host_CPPFLAGS)
test_suite_host_small_stack_LDADD = $(test_suite_host_host_LDADD)
doc_examples_embedding_host_SOURCES = doc/examples/embedding/host.c
doc_examples_embedding_host_CPPFLAGS = $(test_suite_host_host_CPPFLAGS)
doc_examples_embedding_host_LDADD = $(test_suite_host_host_LDADD)

# By a rule of our own, so that the C++ compiler may come after configuring.
# The object needs nothing of C++ to link.
cxx_object = test-suite/host/c++.o
$(cxx_object): test-suite/host/c++.cc src/predicate-classes.h
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	$(CXX) $(test_suite_host_host_CPPFLAGS) $(CPPFLAGS) $(CXXFLAGS) \
	  -fno-exceptions -c -o $@ $(srcdir)/test-suite/host/c++.cc

# Name files in TESTS_TO_RUN to run only those.
TESTS_TO_RUN = $(test_files)

if CROSS_COMPILING
REQUIRE_NATIVE = @echo 'A build for $(host) cannot run here.' >&2; exit 1
endif

check-local: $(check_PROGRAMS)
	$(REQUIRE_NATIVE)
	@$(PRE_INST_ENV) $(GUILE) -L $(abs_srcdir) \
	  $(srcdir)/test-suite/driver.scm $(abs_srcdir) $(TESTS_TO_RUN)

installcheck-local:
	$(REQUIRE_NATIVE)
	$(MKDIR_P) test-suite/output
	$(CC) $(CFLAGS) -o test-suite/output/installed-host \
	  $(srcdir)/doc/examples/embedding/*.c \
	  `PKG_CONFIG_PATH='$(pkgconfigdir)':'$(PKG_CONFIG_PATH)' \
	   $(PKG_CONFIG) --cflags --libs guile-predicate-classes` -lm
	(cd $(srcdir)/doc/examples/embedding && \
	 GUILE_AUTO_COMPILE=0 $(abs_builddir)/test-suite/output/installed-host) \
	  > test-suite/output/installed-host.out
	diff $(srcdir)/doc/examples/embedding/host.expected \
	  test-suite/output/installed-host.out

clean-local:
	rm -rf test-suite/output

## The benchmark.

# ROWS=calls runs that file, ROWS=GOOPS the rows with that word, and
# ROWS=-GOOPS the others.
.PHONY: bench
bench: all
	$(REQUIRE_NATIVE)
	@$(PRE_INST_ENV) $(GUILE) -L $(srcdir) \
	  $(srcdir)/test-suite/bench/run.scm $(ROWS)

EXTRA_DIST = $(modules) $(config_module).in $(examples) $(test_files) \
  $(test_support) test-suite/host/c++.cc .dir-locals.el \
  build-aux/check build-aux/check-order.scm build-aux/import-rules.scm \
  build-aux/modules.scm build-aux/run build-aux/set-up
CLEANFILES = $(objects) $(config_module) $(cxx_object)
DISTCLEANFILES = scheme/imports.mk
