core_sources += files(
  'basis.c',
  'integer.c',
  'load.c',
  'session.c',
  'simplex.c',
)

core_dependencies += cc.find_library('glpk', has_headers: 'glpk.h')
