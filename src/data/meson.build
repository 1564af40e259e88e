sources += files(
  'arrange.c', 'check.c', 'dataset.c', 'derive.c', 'events.c', 'group.c', 'labels.c', 'levels.c', 'options.c',
  'pairs.c', 'parts.c', 'reduce.c', 'runs.c', 'select.c', 'summary.c', 'read/alike_ids.c', 'read/arrays.c',
  'read/builder.c', 'read/calendar.c', 'read/cells.c', 'read/ch.c', 'read/clips.c', 'read/covariates.c', 'read/date.c',
  'read/deaths.c', 'read/detect.c', 'read/digits.c', 'read/encoding.c', 'read/faults.c', 'read/file.c', 'read/filter.c',
  'read/frequencies.c', 'read/headed.c', 'read/header.c', 'read/histories.c', 'read/ids.c', 'read/inp.c', 'read/join.c',
  'read/log.c', 'read/log_doubts.c', 'read/losses.c', 'read/months.c', 'read/occasion_columns.c', 'read/order.c',
  'read/package.c', 'read/passes.c', 'read/pooling.c', 'read/reader.c', 'read/records.c', 'read/roles.c',
  'read/row_groups.c', 'read/row_occasions.c', 'read/separator.c', 'read/series.c', 'read/sheet.c', 'read/short_rows.c',
  'read/spans.c', 'read/split.c', 'read/stack.c', 'read/states.c', 'read/styles.c', 'read/tally.c', 'read/timeline.c',
  'read/totals.c', 'read/trellis.c', 'read/triangle.c', 'read/union.c', 'read/values.c', 'read/weigh.c', 'read/when.c',
  'read/where.c', 'read/wide.c', 'read/widen.c', 'read/workbook.c', 'read/worksheet.c', 'read/xlsx.c',
  'write/animals.c', 'write/ch.c', 'write/convert.c', 'write/inp.c', 'write/table.c', 'write/writer.c',
)
