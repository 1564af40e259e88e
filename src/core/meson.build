sources += files(
  'code.c', 'csv.c', 'diagnostics.c', 'error.c', 'finish.c', 'index.c', 'labels.c', 'lookup.c', 'memory.c',
  'number.c', 'option.c', 'options.c', 'quantity.c', 'quote.c', 'reserve.c', 'result.c', 'sample.c', 'system.c',
  'table.c', 'text.c', 'version.c', 'warnings.c', 'watch.c', 'words.c',
)
