core_sources += files(
  'card.c',
  'cones.c',
  'data.c',
  'general.c',
  'read.c',
  'write.c',
)
