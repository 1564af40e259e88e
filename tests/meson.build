cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

# Tests link the static library, so that they reach its inner functions and can make its allocations fail.
wrap = cc.get_supported_link_arguments('-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc')
test_include = [private_include, include_directories('.')]
test_arguments = library_arguments + (wrap.length() > 0 ? ['-DCR_HAVE_WRAP'] : [])
test_environment = {'CAPRECAP_ROOT': meson.project_source_root()}

support = static_library('support',
  'support/allocation.c', 'support/catches.c', 'support/data.c', 'support/likelihood.c', 'support/reading.c',
  'support/design_row.c', 'support/sense.c', 'support/sparse.c',
  'support/study.c', 'support/support.c', 'support/zip.c',
  c_args: test_arguments,
  include_directories: test_include,
  dependencies: [static_caprecap_dep, cmocka],
  build_by_default: false,
)
support_dep = declare_dependency(
  compile_args: test_arguments,
  link_with: support,
  link_args: wrap,
  include_directories: test_include,
  dependencies: [static_caprecap_dep, cmocka],
)

# Each is FOLDER/test_NAME.c.
unit_tests = {
  'analysis': ['catalogue', 'compare', 'describe', 'design', 'study', 'study_merge', 'study_models'],
  'core': [
    'arguments', 'csv', 'error', 'index', 'memory', 'number', 'option', 'options', 'quote', 'result', 'sample',
    'system', 'table', 'text', 'words',
  ],
  'data/read': ['advice', 'coded', 'field', 'histories', 'join', 'log', 'states', 'summary', 'text', 'workbook'],
  'data': ['animals', 'arrange', 'check', 'convert', 'levels', 'limits', 'reduce', 'round_trip', 'sessions', 'sources'],
  'engine': ['cjs_as_chain', 'gradients', 'intervals', 'limits', 'rows', 'search', 'statuses'],
  'fit': ['warning'],
  'formula': ['formula'],
  'methods/bailey': ['fisher_ford', 'jackson', 'trellis', 'triple_catch'],
  'methods/batch': ['batch', 'likelihood'],
  'methods/bayes': ['closed', 'open'],
  'methods/closed': [
    'closed', 'closure', 'frequencies', 'huggins', 'likelihood', 'random', 'removal', 'schnabel', 'search',
    'two_sample',
  ],
  'methods/marked': ['deaths', 'mixture', 'multievent', 'paths'],
  'methods/open': ['cjs', 'gof', 'gof_states', 'jackknife', 'jolly_seber'],
  'methods': ['invariance', 'threads'],
  'numeric': [
    'basis', 'chain', 'concave', 'correlate', 'distribution', 'linear', 'optimise', 'parallel', 'random', 'root',
    'special', 'sum',
  ],
  'report': ['any_plot', 'csv', 'html', 'json', 'movement', 'plots', 'rounding', 'stored', 'text'],
  'simulate': ['draw', 'marking', 'simulate'],
}
foreach folder, names : unit_tests
  foreach name : names
    program = executable((folder / name).underscorify(), folder / 'test_@0@.c'.format(name),
      dependencies: support_dep,
      build_by_default: false,
    )
    test(folder / name, program, suite: 'unit', env: test_environment, timeout: 300)
  endforeach
endforeach

subdir('bench')
subdir('cli')
subdir('fuzz')
subdir('statistical')
