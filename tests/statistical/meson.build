foreach name, files : {'coverage': ['coverage.c', 'judge.c', 'sampling.c'], 'batch_fit': ['batch_fit.c']}
  program = executable('statistical_' + name, files, dependencies: support_dep, build_by_default: false)
  test('statistical/' + name, program, suite: 'statistical', env: test_environment, timeout: 1800)
endforeach
