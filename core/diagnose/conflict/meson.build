core_sources += files(
  'conflict.c',
  'deletion_filter.c',
  'discovery.c',
  'irreducibility_witness.c',
  'multipliers.c',
)
subdir('linear')
