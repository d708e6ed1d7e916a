core_sources += files(
  'conflict.c',
  'deletion_filter.c',
  'iis.c',
  'irreducibility_witness.c',
  'model_rotation.c',
  'multipliers.c',
  'separate.c',
)
subdir('linear')
