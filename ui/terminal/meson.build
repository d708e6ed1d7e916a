ui_sources += files(
  'event_loop.c',
  'input.c',
  'line_editor.c',
  'tty.c',
)
