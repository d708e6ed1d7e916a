core_sources += files(
  'action.c',
  'changes.c',
  'edit.c',
  'overridden_sides.c',
  'revise.c',
)
