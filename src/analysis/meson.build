sources += files(
  'catalogue.c', 'cite.c', 'coding.c', 'compare.c', 'compare_average.c', 'compare_rank.c', 'describe.c',
  'describe_events.c', 'design.c',
  'design_trial.c', 'scenario.c', 'simulate.c', 'study.c', 'study_file.c', 'study_ledger.c', 'study_merge.c',
  'study_plan.c', 'study_replicate.c', 'study_report.c', 'study_truth.c',
)
