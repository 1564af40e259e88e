# With -Dfuzz=true each target is a libFuzzer program. Otherwise it is a test that replays its corpus.
fuzzing = get_option('fuzz')

fuzz_support = static_library('fuzz_support', 'fuzz.c', '../support/zip.c', fuzzing ? [] : 'replay.c',
  include_directories: test_include,
  dependencies: static_caprecap_dep,
  build_by_default: false,
)

# The name, the source and corpus, and the compiler's arguments.
fuzz_targets = []
foreach name : ['read', 'workbook', 'formula', 'description', 'options', 'scenario', 'json']
  fuzz_targets += [[name, name, []]]
endforeach
forms = ['inp', 'headed', 'ch', 'wide', 'log', 'm-array', 'batch', 'tally', 'passes', 'recoveries', 'nests']
foreach form : fuzzing ? forms : []
  fuzz_targets += [[form.underscorify(), 'read', ['-DFUZZ_FORM="@0@"'.format(form)]]]
endforeach

foreach target : fuzz_targets
  program = executable('fuzz_' + target[0], 'fuzz_@0@.c'.format(target[1]),
    c_args: target[2],
    link_args: fuzzing ? '-fsanitize=fuzzer' : [],
    link_with: fuzz_support,
    include_directories: test_include,
    dependencies: static_caprecap_dep,
    build_by_default: fuzzing,
  )
  if not fuzzing
    test('fuzz/' + target[0], program, args: meson.current_source_dir() / 'corpus' / target[1], suite: 'unit', timeout: 300)
  endif
endforeach
