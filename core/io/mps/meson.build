core_sources += files(
  'card.c',
  'data.c',
  'read.c',
  'write.c',
)
