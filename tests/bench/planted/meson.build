executable(
  'bench-planted',
  'main.c',
  '../../core/method/planted.c',
  include_directories: '../..',
  dependencies: slater_internals,
  build_by_default: false,
)
