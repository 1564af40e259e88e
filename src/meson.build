private_include = include_directories('.')

library_dependencies = [dependency('gsl'), dependency('threads'), cc.find_library('m', required: false)]
library_arguments = []

sources = []
foreach room : ['core', 'numeric', 'data', 'fit', 'formula', 'engine', 'simulate', 'methods', 'analysis', 'report']
  subdir(room)
endforeach

zip = dependency('libzip', required: get_option('xlsx'))
expat = dependency('expat', required: get_option('xlsx'))
if zip.found() and expat.found()
  library_dependencies += [zip, expat]
  library_arguments += '-DCR_HAVE_XLSX'
endif

# Choosing among vector widths at load time needs ifunc, whose resolvers run before the sanitizers are ready.
if get_option('b_sanitize') == 'none' and cc.links('''
    __attribute__((target_clones("default", "avx2"))) static int twice(int x) { return 2 * x; }
    int main(int count, char **words) { (void)words; return twice(count); }
    ''', name: 'target_clones', args: '-Werror')
  library_arguments += '-DCR_HAVE_TARGET_CLONES'
endif

if host_machine.system() == 'windows'
  library_arguments += '-DCAPRECAP_BUILDING_DLL'
endif

version_script = '-Wl,--version-script=' + meson.current_source_dir() / 'caprecap.map'
library_link_arguments = host_machine.system() == 'windows' ? [] : cc.get_supported_link_arguments(version_script)

static_caprecap = static_library('caprecap', sources,
  c_args: library_arguments,
  include_directories: [public_include, private_include],
  dependencies: library_dependencies,
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: not wheel,
)

static_caprecap_dep = declare_dependency(
  link_with: static_caprecap,
  include_directories: public_include,
  dependencies: library_dependencies,
)

if not wheel
  shared_caprecap = shared_library('caprecap',
    objects: static_caprecap.extract_all_objects(recursive: false),
    dependencies: library_dependencies,
    link_args: library_link_arguments,
    link_depends: 'caprecap.map',
    version: meson.project_version(),
    install: true,
  )
  install_headers('../include/caprecap/caprecap.h', subdir: 'caprecap')
  import('pkgconfig').generate(shared_caprecap,
    description: 'Size and survival of animal populations from capture-recapture data',
    libraries_private: library_dependencies,
  )
  caprecap_dep = declare_dependency(link_with: shared_caprecap, include_directories: public_include)
  meson.override_dependency('caprecap', get_option('default_library') == 'static' ? static_caprecap_dep : caprecap_dep)
endif
