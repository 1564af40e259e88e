sources += files(
  'bind.c', 'bootstrap.c', 'coefficients.c', 'constraint.c', 'derive.c', 'examine.c', 'fit.c', 'mirror.c',
  'mixture.c', 'model.c', 'penalty.c',
  'posterior.c', 'predict.c', 'prior.c', 'profile.c', 'rank.c', 'report.c', 'ridge.c', 'rows.c', 'samples.c',
  'search.c', 'start.c', 'state.c', 'tables.c', 'tape.c', 'tasks.c', 'wald.c',
  'chain/arcs.c', 'chain/chain.c', 'chain/decode.c', 'chain/draw.c', 'chain/pass.c', 'chain/tree.c', 'chain/watch.c',
)
