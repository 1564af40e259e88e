foreach file : run_command('sh', '-c', 'find * -name "bench_*.c" | sort', check: true).stdout().split()
  program = executable(file.replace('.c', ''), file, 'bench.c',
    include_directories: test_include,
    dependencies: static_caprecap_dep,
    build_by_default: false,
  )
  benchmark(file.replace('bench_', '').replace('.c', ''), program, env: test_environment, timeout: 1800, verbose: true)
endforeach
