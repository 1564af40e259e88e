sources += files(
  'code.c', 'csv.c', 'error.c', 'index.c', 'memory.c', 'number.c', 'option.c', 'options.c', 'result.c', 'sample.c',
  'system.c', 'table.c', 'text.c', 'version.c', 'warnings.c', 'words.c',
)
