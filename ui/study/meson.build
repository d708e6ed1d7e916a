ui_sources += files(
  'comparison.c',
  'recovery.c',
  'setting.c',
  'statements.c',
  'stored_answer.c',
  'study.c',
  'study_read.c',
  'study_write.c',
)
