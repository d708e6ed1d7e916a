core_sources += files(
  'card.c',
  'data.c',
  'general.c',
  'read.c',
  'write.c',
)
