ACLOCAL_AMFLAGS = -I build-aux/autotools

PRE_INST_ENV = GUILE_AUTO_COMPILE=0 build-aux/pre-inst-env

## The C core.

library = src/libguile-predicate-classes.la
lib_LTLIBRARIES = src/libguile-predicate-classes.la

src_libguile_predicate_classes_la_SOURCES = \
  src/extension.c src/extension.h \
  src/object.c src/object.h \
  src/public.c \
  src/types/declared.c src/types/declared.h \
  src/types/formers.c src/types/formers.h \
  src/types/goal.c src/types/goal.h \
  src/types/goops.c src/types/goops.h \
  src/types/key.c src/types/key.h \
  src/types/known.c src/types/known.h \
  src/types/pattern.c src/types/pattern.h \
  src/types/proof.c src/types/proof.h \
  src/types/record.c src/types/record.h \
  src/types/shallow.c src/types/shallow.h \
  src/types/stack.c src/types/stack.h \
  src/types/subtype.c src/types/subtype.h \
  src/types/type.c src/types/type.h \
  src/types/value-type.c src/types/value-type.h \
  src/types/verdict.c src/types/verdict.h \
  src/tables/class.c src/tables/class.h \
  src/tables/declare.c src/tables/declare.h \
  src/tables/definition.c src/tables/definition.h \
  src/tables/demand.c src/tables/demand.h \
  src/tables/doubles.c src/tables/doubles.h \
  src/tables/filing.c src/tables/filing.h \
  src/tables/index.c src/tables/index.h \
  src/tables/instance.c src/tables/instance.h \
  src/tables/instantiate.c src/tables/instantiate.h \
  src/tables/layer.c src/tables/layer.h \
  src/tables/member.c src/tables/member.h \
  src/tables/promote.c src/tables/promote.h \
  src/tables/publish.c src/tables/publish.h \
  src/tables/scope.c src/tables/scope.h \
  src/tables/table.c src/tables/table.h \
  src/tables/value.c src/tables/value.h \
  src/dispatch/cache.c src/dispatch/cache.h \
  src/dispatch/choose.c src/dispatch/choose.h \
  src/dispatch/early.c src/dispatch/early.h \
  src/dispatch/outcome.c src/dispatch/outcome.h \
  src/dispatch/plan.c src/dispatch/plan.h \
  src/dispatch/probe.c src/dispatch/probe.h \
  src/dispatch/problems.c src/dispatch/problems.h \
  src/dispatch/rank.c src/dispatch/rank.h \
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
src_libguile_predicate_classes_la_LDFLAGS = -version-info 0:0:0 -no-undefined \
  -export-symbols-regex '^gpc_'

# It has the installation directories built in.
src/public.lo: Makefile

include_HEADERS = src/predicate-classes.h

pkgconfigdir = $(libdir)/pkgconfig
pkgconfig_DATA = src/guile-predicate-classes.pc

## The Scheme layer.

modules = \
  scheme/predicate-classes.scm \
  scheme/predicate-classes/arithmetic.scm \
  scheme/predicate-classes/collections.scm \
  scheme/predicate-classes/inspect.scm \
  scheme/predicate-classes/instances.scm \
  scheme/predicate-classes/laws.scm \
  scheme/predicate-classes/math.scm \
  scheme/predicate-classes/overload.scm \
  scheme/predicate-classes/override.scm \
  scheme/predicate-classes/prelude.scm \
  scheme/predicate-classes/repl.scm \
  scheme/predicate-classes/types.scm \
  scheme/predicate-classes/math/comparisons.scm \
  scheme/predicate-classes/math/elementary.scm \
  scheme/predicate-classes/math/explain.scm \
  scheme/predicate-classes/math/inline.scm \
  scheme/predicate-classes/math/numbers.scm \
  scheme/predicate-classes/math/promote.scm \
  scheme/predicate-classes/prelude/cycles.scm \
  scheme/predicate-classes/prelude/derivations.scm \
  scheme/predicate-classes/prelude/derive.scm \
  scheme/predicate-classes/prelude/deriving.scm \
  scheme/predicate-classes/prelude/eq.scm \
  scheme/predicate-classes/prelude/equal-hash.scm \
  scheme/predicate-classes/prelude/foldable.scm \
  scheme/predicate-classes/prelude/functor.scm \
  scheme/predicate-classes/prelude/goops.scm \
  scheme/predicate-classes/prelude/hash.scm \
  scheme/predicate-classes/prelude/layout.scm \
  scheme/predicate-classes/prelude/marks.scm \
  scheme/predicate-classes/prelude/mix.scm \
  scheme/predicate-classes/prelude/monoid.scm \
  scheme/predicate-classes/prelude/ord.scm \
  scheme/predicate-classes/prelude/parts.scm \
  scheme/predicate-classes/prelude/show.scm \
  scheme/predicate-classes/prelude/write.scm \
  scheme/predicate-classes/internal/abi.scm \
  scheme/predicate-classes/internal/core.scm \
  scheme/predicate-classes/internal/hook.scm \
  scheme/predicate-classes/internal/lazy-syntax.scm \
  scheme/predicate-classes/internal/probe.scm \
  scheme/predicate-classes/internal/site.scm \
  scheme/predicate-classes/internal/report/advice.scm \
  scheme/predicate-classes/internal/report/catch.scm \
  scheme/predicate-classes/internal/report/describe.scm \
  scheme/predicate-classes/internal/report/explain.scm \
  scheme/predicate-classes/internal/report/messages.scm \
  scheme/predicate-classes/internal/report/text.scm \
  scheme/predicate-classes/internal/run/around.scm \
  scheme/predicate-classes/internal/run/class.scm \
  scheme/predicate-classes/internal/run/dispatch.scm \
  scheme/predicate-classes/internal/run/doubles.scm \
  scheme/predicate-classes/internal/run/errors.scm \
  scheme/predicate-classes/internal/run/explain.scm \
  scheme/predicate-classes/internal/run/generic.scm \
  scheme/predicate-classes/internal/run/goops.scm \
  scheme/predicate-classes/internal/run/host.scm \
  scheme/predicate-classes/internal/run/known.scm \
  scheme/predicate-classes/internal/run/overload.scm \
  scheme/predicate-classes/internal/run/rebinding.scm \
  scheme/predicate-classes/internal/run/top-level.scm \
  scheme/predicate-classes/internal/run/traps.scm \
  scheme/predicate-classes/internal/run/types.scm \
  scheme/predicate-classes/internal/syntax/call.scm \
  scheme/predicate-classes/internal/syntax/class-form.scm \
  scheme/predicate-classes/internal/syntax/class.scm \
  scheme/predicate-classes/internal/syntax/entry.scm \
  scheme/predicate-classes/internal/syntax/explain.scm \
  scheme/predicate-classes/internal/syntax/for-all.scm \
  scheme/predicate-classes/internal/syntax/info.scm \
  scheme/predicate-classes/internal/syntax/instance-form.scm \
  scheme/predicate-classes/internal/syntax/instance.scm \
  scheme/predicate-classes/internal/syntax/local.scm \
  scheme/predicate-classes/internal/syntax/meaning.scm \
  scheme/predicate-classes/internal/syntax/method.scm \
  scheme/predicate-classes/internal/syntax/names.scm \
  scheme/predicate-classes/internal/syntax/overload-form.scm \
  scheme/predicate-classes/internal/syntax/overload.scm \
  scheme/predicate-classes/internal/syntax/override.scm \
  scheme/predicate-classes/internal/syntax/place.scm \
  scheme/predicate-classes/internal/syntax/predicate.scm \
  scheme/predicate-classes/internal/syntax/qualified.scm \
  scheme/predicate-classes/internal/syntax/query.scm \
  scheme/predicate-classes/internal/syntax/region.scm \
  scheme/predicate-classes/internal/syntax/rows.scm \
  scheme/predicate-classes/internal/syntax/specialisation.scm \
  scheme/predicate-classes/internal/syntax/suspend.scm \
  scheme/predicate-classes/internal/syntax/tools.scm \
  scheme/predicate-classes/internal/syntax/transformers.scm \
  scheme/predicate-classes/internal/syntax/types.scm \
  scheme/predicate-classes/internal/syntax/use.scm \
  scheme/predicate-classes/internal/syntax/wraps.scm

config_module = scheme/predicate-classes/internal/config.scm
objects = $(modules:.scm=.go) $(config_module:.scm=.go)

$(config_module): $(config_module).in $(library) Makefile
	$(AM_V_GEN)$(MKDIR_P) $(@D) && \
	name=`$(SED) -n "s/^dlname='\(.*\)'/\1/p" $(library)` && \
	$(SED) "s|@LIBRARY_FILE[@]|$(libdir)/$$name|" \
	  $(srcdir)/$(config_module).in > $@.new && mv $@.new $@

# Nothing may be inlined into users' programs: it would outlive its release.
GUILD_FLAGS = -O2 -Ono-inlinable-exports -W1

SUFFIXES = .scm .go
.scm.go:
	$(AM_V_GEN)rm -f $@ && $(PRE_INST_ENV) $(GUILD) compile $(GUILD_FLAGS) \
	  -o $@ $< >/dev/null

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
doc_guile_predicate_classes_TEXINFOS = \
  doc/c.texi \
  doc/classes.texi \
  doc/deriving.texi \
  doc/generic.texi \
  doc/installing.texi \
  doc/internals.texi \
  doc/numbers.texi \
  doc/overloads.texi \
  doc/override.texi \
  doc/pitfalls.texi \
  doc/prelude.texi \
  doc/repl.texi \
  doc/speed.texi \
  doc/tutorial.texi \
  doc/types.texi

# `make distcheck' would build this, and so need TeX.
dvi:

examples = \
  doc/examples/algebra.expected \
  doc/examples/algebra.scm \
  doc/examples/arbitrary.expected \
  doc/examples/arbitrary.scm \
  doc/examples/dual.expected \
  doc/examples/dual.scm \
  doc/examples/embedding/host.c \
  doc/examples/embedding/host.expected \
  doc/examples/embedding/script.scm \
  doc/examples/embedding/shape.scm \
  doc/examples/from-goops.expected \
  doc/examples/from-goops.scm \
  doc/examples/json.expected \
  doc/examples/json.scm \
  doc/examples/plug-ins.expected \
  doc/examples/plug-ins.scm \
  doc/examples/plug-ins/csv.scm \
  doc/examples/plug-ins/exporter.scm \
  doc/examples/plug-ins/report.scm \
  doc/examples/shapes.expected \
  doc/examples/shapes.scm \
  doc/examples/units.expected \
  doc/examples/units.scm \
  doc/examples/with-goops.expected \
  doc/examples/with-goops.scm

## The tests.

test_files = \
  test-suite/arithmetic.test \
  test-suite/around.test \
  test-suite/build.test \
  test-suite/classes.test \
  test-suite/collections.test \
  test-suite/compatibility.test \
  test-suite/continuations.test \
  test-suite/derived-types.test \
  test-suite/deriving.test \
  test-suite/early.test \
  test-suite/doubles.test \
  test-suite/errors.test \
  test-suite/expander.test \
  test-suite/fallback.test \
  test-suite/generic.test \
  test-suite/host.test \
  test-suite/in-place.test \
  test-suite/inspect.test \
  test-suite/instances.test \
  test-suite/known.test \
  test-suite/late.test \
  test-suite/laws.test \
  test-suite/limits.test \
  test-suite/manual.test \
  test-suite/math.test \
  test-suite/memory.test \
  test-suite/minimal.test \
  test-suite/model.test \
  test-suite/modules.test \
  test-suite/names.test \
  test-suite/next-instance.test \
  test-suite/overlap.test \
  test-suite/overload.test \
  test-suite/paper.test \
  test-suite/parameters.test \
  test-suite/patterns.test \
  test-suite/prelude.test \
  test-suite/primitives.test \
  test-suite/proofs.test \
  test-suite/redefinition.test \
  test-suite/removal.test \
  test-suite/repl.test \
  test-suite/scopes.test \
  test-suite/several.test \
  test-suite/stale.test \
  test-suite/superclasses.test \
  test-suite/syntax.test \
  test-suite/threads.test \
  test-suite/types.test \
  test-suite/values.test \
  test-suite/warnings.test \
  test-suite/with-instance.test

test_support = \
  test-suite/driver.scm \
  test-suite/harness.scm \
  test-suite/model/case.scm \
  test-suite/model/forms.scm \
  test-suite/model/generate.scm \
  test-suite/model/meaning.scm \
  test-suite/model/places.scm \
  test-suite/model/program.scm \
  test-suite/model/support.scm \
  test-suite/model/types.scm \
  test-suite/process.scm \
  test-suite/project.scm \
  test-suite/samples.scm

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
test_suite_host_c___SOURCES = test-suite/host/c++.cc
test_suite_host_c___CPPFLAGS = $(test_suite_host_host_CPPFLAGS)
test_suite_host_c___LDADD = $(test_suite_host_host_LDADD)
test_suite_host_small_stack_SOURCES = test-suite/host/small-stack.c
test_suite_host_small_stack_CPPFLAGS = $(test_suite_host_host_CPPFLAGS)
test_suite_host_small_stack_LDADD = $(test_suite_host_host_LDADD)
doc_examples_embedding_host_SOURCES = doc/examples/embedding/host.c
doc_examples_embedding_host_CPPFLAGS = $(test_suite_host_host_CPPFLAGS)
doc_examples_embedding_host_LDADD = $(test_suite_host_host_LDADD)

# Name files in TESTS_TO_RUN to run only those.
TESTS_TO_RUN = $(test_files)

check-local: $(check_PROGRAMS)
	@$(PRE_INST_ENV) $(GUILE) -L $(abs_srcdir) \
	  $(srcdir)/test-suite/driver.scm $(abs_srcdir) $(TESTS_TO_RUN)

installcheck-local:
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

bench_files = \
  test-suite/bench/arithmetic.scm \
  test-suite/bench/calls.scm \
  test-suite/bench/compiling.scm \
  test-suite/bench/declaring.scm \
  test-suite/bench/languages.scm \
  test-suite/bench/generic.scm \
  test-suite/bench/local-instances.scm \
  test-suite/bench/measure.scm \
  test-suite/bench/override.scm \
  test-suite/bench/paper.scm \
  test-suite/bench/prelude.scm \
  test-suite/bench/programs.scm \
  test-suite/bench/run.scm

# ROWS=calls runs that file, ROWS=GOOPS the rows with that word, and
# ROWS=-GOOPS the others.
.PHONY: bench
bench: all
	@$(PRE_INST_ENV) $(GUILE) -L $(srcdir) \
	  $(srcdir)/test-suite/bench/run.scm $(ROWS)

EXTRA_DIST = $(modules) $(config_module).in $(examples) $(test_files) \
  $(test_support) $(bench_files) .dir-locals.el \
  build-aux/check build-aux/check-order.scm build-aux/import-rules.scm \
  build-aux/modules.scm build-aux/run build-aux/set-up
CLEANFILES = $(objects) $(config_module)
DISTCLEANFILES = scheme/imports.mk
