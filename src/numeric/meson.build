sources += files(
  'basis.c', 'chain.c', 'concave.c', 'correlate.c', 'curvature.c', 'distribution.c', 'linear.c', 'optimise.c',
  'parallel.c', 'random.c', 'root.c', 'special.c', 'sum.c',
)
