core_sources += files(
  'confusable_names.c',
  'draft.c',
  'export.c',
  'format.c',
  'general.c',
  'read.c',
  'readers.c',
  'row_names.c',
  'values.c',
  'word.c',
  'write.c',
)
subdir('file')
subdir('lp')
subdir('mathprog')
subdir('mps')
subdir('nl')
