foreach name : ['batch', 'cjs', 'closed', 'input', 'study']
  program = executable('bench_' + name, 'bench_@0@.c'.format(name), 'bench.c',
    include_directories: test_include,
    dependencies: static_caprecap_dep,
    build_by_default: false,
  )
  benchmark(name, program, env: test_environment, timeout: 1800, verbose: true)
endforeach
