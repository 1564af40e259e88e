python = import('python').find_installation(pure: false)

python.install_sources(
  'caprecap/__init__.py',
  'caprecap/_abi.py',
  'caprecap/_analyses.py',
  'caprecap/_dataset.py',
  'caprecap/_errors.py',
  'caprecap/_model.py',
  'caprecap/_notebook.py',
  'caprecap/_options.py',
  'caprecap/_result.py',
  'caprecap/_study.py',
  'caprecap/_tables.py',
  'caprecap/py.typed',
  subdir: 'caprecap',
)

# The package's own copy of the library. It has no version in its name, since a wheel cannot hold symbolic links.
shared_module('caprecap',
  objects: static_caprecap.extract_all_objects(recursive: false),
  dependencies: library_dependencies,
  link_args: library_link_arguments,
  name_prefix: 'lib',
  name_suffix: 'so',
  install: true,
  install_dir: python.get_install_dir() / 'caprecap',
)
