sources += files(
  'census.c', 'draw.c', 'scenario.c', 'simulate.c',
)
