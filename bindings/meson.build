# R and Julia have their own tools for building packages.
if wheel
  subdir('python')
elif not meson.is_subproject() or get_option('sqlite').enabled()
  subdir('sqlite')
endif
