executable(
  'bench-conflicts',
  'bench.c',
  '../../core/diagnose/conflict/dispatch.c',
  include_directories: '../..',
  dependencies: slater_internals,
  build_by_default: false,
)
