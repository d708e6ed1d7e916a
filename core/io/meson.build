core_sources += files(
  'confusable_names.c',
  'draft.c',
  'export.c',
  'format.c',
  'read.c',
  'readers.c',
  'values.c',
  'word.c',
  'write.c',
)
subdir('file')
subdir('lp')
subdir('mathprog')
subdir('mps')
subdir('nl')
