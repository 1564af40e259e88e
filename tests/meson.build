cmocka = dependency('cmocka', required: get_option('tests'))
if not cmocka.found()
  subdir_done()
endif

# Tests link the static library, so that they reach its inner functions and can make its allocations fail.
wrap = cc.get_supported_link_arguments('-Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc')
test_include = [private_include, include_directories('.')]
test_arguments = library_arguments + (wrap.length() > 0 ? ['-DCR_HAVE_WRAP'] : [])
test_environment = {'CAPRECAP_ROOT': meson.project_source_root()}

support = static_library('support', run_command('sh', '-c', 'ls support/*.c', check: true).stdout().split(),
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

foreach file : run_command('sh', '-c', 'find * -name "test_*.c" | sort', check: true).stdout().split()
  name = file.replace('test_', '').replace('.c', '')
  program = executable(name.underscorify(), file, dependencies: support_dep, build_by_default: false)
  test(name, program, suite: 'unit', env: test_environment, timeout: 300)
endforeach

foreach folder : ['bench', 'cli', 'fuzz', 'statistical']
  if import('fs').exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
