// The paper's experiments, as `hubshift study` commands on the generated cities.

export const SIZES = ['A', 'B', 'C', 'D', 'E']
export const METHOD_SECONDS = 30
export const SCALING_WEEKS = 2

/** Eight weeks, each with time enough to reach the gap on any computer. */
const IN_FULL = ['--weeks', 8, '--time-limit', 3600]

/** `folder` is under the output folder. */
function experiment(study, size, ...flags) {
  return { study, size, folder: `${study}-${size}`, flags: flags.map(String) }
}

/** The timed ones come last. */
export const EXPERIMENTS = [
  ...SIZES.map((size) => experiment('savings', size, ...IN_FULL)),
  experiment('pooling', 'C', ...IN_FULL),
  experiment('costs', 'C', ...IN_FULL, '--set', 'pooling_km=2'),
  experiment('stability', 'A', ...IN_FULL, '--set', 'pooling_km=1'),
  experiment('methods', 'C', '--set', 'pooling_km=1', '--time-limit', METHOD_SECONDS),
  ...SIZES.map((size) => experiment('scaling', size, '--weeks', SCALING_WEEKS, '--sizes', 1, '--time-limit', 3600)),
]
