core_sources += files(
  'edit.c',
  'edit_oracle.c',
  'edited_system.c',
  'integer_check.c',
  'least_limit.c',
  'statements.c',
)
