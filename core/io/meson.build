core_sources += files(
  'draft.c',
  'export.c',
  'format.c',
  'lookalikes.c',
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
