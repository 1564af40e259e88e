sources += files(
  'bootstrap.c', 'fit.c', 'model.c', 'posterior.c', 'predict.c', 'profile.c', 'rank.c', 'samples.c', 'search.c',
  'state.c', 'wald.c',
)
