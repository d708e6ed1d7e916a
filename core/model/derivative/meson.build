core_sources += files(
  'hessian.c',
  'rounding_error.c',
  'tape.c',
)
