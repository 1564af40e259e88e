sources += files(
  'estimate.c', 'job.c', 'warning.c',
)
