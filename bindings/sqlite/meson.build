# Only the headers: an extension calls the SQLite that loads it.
sqlite = dependency('sqlite3', version: '>=3.31', required: get_option('sqlite'))
if not sqlite.found()
  subdir_done()
endif

# Its name starts with "lib", or ldconfig would not list it.
shared_module('caprecap_sqlite', 'extension.c', 'fit.c', 'rows.c',
  dependencies: [caprecap_dep, sqlite.partial_dependency(compile_args: true, includes: true)],
  gnu_symbol_visibility: 'hidden',
  install: true,
)
