core_sources += files(
  'analyses.c',
  'answer_json.c',
  'cause_json.c',
  'prices.c',
  'run_json.c',
  'sol.c',
  'sol_message.c',
)
