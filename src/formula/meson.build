sources += files(
  'classes.c', 'covariate.c', 'design.c', 'fix.c', 'formula.c', 'link.c', 'matrix.c', 'multinomial.c', 'parameter.c',
  'span.c', 'variable.c',
)
