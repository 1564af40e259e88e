sources += files(
  'bootstrap.c', 'columns.c', 'design.c', 'estimate.c', 'fit.c', 'fix.c', 'formula.c', 'job.c', 'judge.c', 'model.c',
  'places.c', 'posterior.c', 'predict.c', 'profile.c', 'rank.c', 'remark.c', 'samples.c', 'search.c', 'state.c',
  'variable.c',
)
