core_sources += files(
  'integer.c',
  'load.c',
  'session.c',
  'vertex.c',
)

core_dependencies += cc.find_library('glpk', has_headers: 'glpk.h')
