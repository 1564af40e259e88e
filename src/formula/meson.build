sources += files(
  'design.c', 'fix.c', 'formula.c', 'matrix.c', 'variable.c',
)
