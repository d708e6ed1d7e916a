core_sources += files(
  'decode.c',
  'gzip.c',
  'load.c',
  'store.c',
)

core_dependencies += dependency('zlib')
