core_sources += files(
  'action.c',
  'changes.c',
  'edit.c',
  'pinned.c',
  'revise.c',
)
