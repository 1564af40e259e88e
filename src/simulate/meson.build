sources += files(
  'census.c', 'draw.c', 'marking.c', 'marking_draw.c', 'marking_model.c', 'scenario.c', 'values.c',
)
