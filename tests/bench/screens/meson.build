executable(
  'bench-screens',
  'screens.c',
  '../../../app/allocator.c',
  include_directories: '../../../app',
  dependencies: ui,
  build_by_default: false,
)
