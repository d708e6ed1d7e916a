core_sources += files(
  'claims.c',
  'conflicts.c',
  'cuts.c',
  'evidence_json.c',
  'integer.c',
  'integer_json.c',
  'repair.c',
  'solution.c',
  'verdict.c',
  'verify.c',
)
