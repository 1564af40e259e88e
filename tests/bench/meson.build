loader = cc.find_library('dl', required: false)

foreach name : ['batch', 'cjs', 'closed', 'input', 'states', 'study', 'release']
  program = executable('bench_' + name, 'bench_@0@.c'.format(name), 'bench.c', 'inputs.c',
    include_directories: test_include,
    dependencies: [static_caprecap_dep, loader],
    build_by_default: false,
  )
  benchmark(name, program, args: name == 'release' ? [shared_caprecap] : [], env: test_environment, timeout: 1800,
    verbose: true,
  )
endforeach
