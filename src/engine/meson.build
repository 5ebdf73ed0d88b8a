tbb = dependency('tbb', include_type: 'system')

engine_sources = files(
  'chain/blocks.cpp',
  'chain/chain.cpp',
  'chain/culprits.cpp',
  'chain/record.cpp',
  'chain/units.cpp',
  'extensive.cpp',
  'passes/backward.cpp',
  'passes/combine.cpp',
  'passes/evaluation.cpp',
  'passes/forward.cpp',
  'passes/lanes.cpp',
  'passes/risk.cpp',
  'passes/sampling.cpp',
  'passes/tally.cpp',
  'recession.cpp',
  'simulate.cpp',
  'single_lp.cpp',
  'solve.cpp',
  'stage/cuts.cpp',
  'stage/saving.cpp',
  'stage/stage_solver.cpp',
  'stage/step.cpp',
  'stage/ties.cpp',
  'training/bounds.cpp',
  'training/examiner.cpp',
  'training/rig.cpp',
  'training/trainer.cpp',
  'training/tuner.cpp',
  'training/verdict.cpp',
)

engine = declare_dependency(
  link_with: static_library('engine', engine_sources, dependencies: [problem, lp, boost, tbb]),
  dependencies: problem,
)
