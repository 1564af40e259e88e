project('caprecap', 'c',
  version: '1.1.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.63',
  default_options: ['c_std=c11', 'warning_level=3', 'buildtype=release'],
)

cc = meson.get_compiler('c')
wheel = get_option('wheel')

add_project_arguments(cc.get_supported_arguments(
  '-Wconversion', '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wformat=2', '-Wvla', '-Wundef',
  '-Wwrite-strings',
  # Fused multiply-adds would make the last digits depend on the processor.
  '-ffp-contract=off',
  '-fno-math-errno',
), language: 'c')
if host_machine.system() == 'windows'
  # MinGW's isnan() and its kin convert to float in a branch that is never taken.
  add_project_arguments(cc.get_supported_arguments('-Wno-float-conversion'), language: 'c')
endif

if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

public_include = include_directories('include')

subdir('src')
subdir('src/cli')

# Made here, so that it lands at the top of the build folder.
command = executable('caprecap', cli_sources, dependencies: static_caprecap_dep, install: true)

if import('fs').exists('bindings/meson.build')
  subdir('bindings')
endif
if not wheel and not meson.is_subproject()
  if import('fs').exists('examples/meson.build')
    subdir('examples')
  endif
  subdir('tests')
endif
