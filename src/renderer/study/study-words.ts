/** What the screen adds to a study's own description. A study or parameter that is not named here is still offered. */
import type { StudySummary } from '../../api/studies'
import type { StudyParameter } from '../../model/study'

export const GROUPS = ['What plans are worth', 'What if', 'For researchers'] as const

interface StudyWords {
  readonly group: (typeof GROUPS)[number]
  readonly gist?: string
  /** What it does, for someone who has never run it. */
  readonly about?: string
  readonly hasOneWeek?: boolean
}

const STUDY_WORDS: Partial<Record<string, StudyWords>> = {
  replay: {
    group: 'What plans are worth',
    gist: 'What would it have saved?',
    about:
      'Plans each past week from what was known before it, and pays for the parcels that really came. ' +
      'The result is set against the best of four simple rules, from never moving a module to a careful spreadsheet, ' +
      'and against the cost with perfect foresight.',
  },
  fleet: {
    group: 'What plans are worth',
    gist: 'How many should we buy?',
    about: 'Plans the coming weeks with smaller and larger fleets, and sets the overflow saved against the price.',
  },
  validate: {
    group: 'What plans are worth',
    gist: 'Will the plan hold?',
    about: 'Prices a plan on demand that it never saw, beside a plan for average demand and one that knows the future.',
  },
  savings: {
    group: 'What if',
    gist: 'What does each idea save?',
    about: 'Plans the same weeks with and without diversions to neighbours, looking 0, 1 and 2 weeks ahead.',
  },
  pooling: {
    group: 'What if',
    gist: 'How far to divert parcels?',
    about: 'Plans the same weeks with diversions of up to 0, 0.5, 1, 2, 5 and 10 km.',
  },
  costs: {
    group: 'What if',
    gist: 'What if prices change?',
    about: 'Plans the same weeks at your costs, and with each of the two doubled and halved.',
  },
  stability: { group: 'For researchers', about: 'Plans from several fresh samples of each size, and compares them.' },
  methods: {
    group: 'For researchers',
    about: 'Solves one week with each method in turn, and charts its bounds over time.',
    hasOneWeek: true,
  },
  scaling: { group: 'For researchers', about: 'Times plans for parts of your network, up to the whole.' },
}

export function wordsFor({ name }: StudySummary): StudyWords {
  return STUDY_WORDS[name] ?? { group: 'For researchers' }
}

interface ParameterWords {
  readonly label?: string
  readonly unit?: string
  readonly help?: string
  /** The answer depends on it, so it stands in view and not under More options. */
  readonly isMain?: boolean
}

const PARAMETER_WORDS: Partial<Record<string, ParameterWords>> = {
  price: { help: 'What one more module would cost you, delivered.', isMain: true },
  life: { label: 'Written off over', help: 'A module’s working life. 260 weeks are five years.', isMain: true },
  lookahead: { label: 'Look ahead', help: 'Further weeks that each week’s moves are chosen for.' },
  samples: { help: 'More give surer figures, and take longer.' },
  foresight: { label: 'Futures known in advance', help: 'Each is planned on its own, so more take longer.' },
  'time-limit': { label: 'Time for each search', help: 'Then the best plan so far is kept.' },
  sizes: { help: 'The largest is your whole network.' },
}

export function parameterWords(
  { name, label, unit }: StudyParameter,
  currency: string,
): ParameterWords & { label: string } {
  const unitName = unit === 'money' ? currency : unit === 'number' || unit === 'share' ? undefined : unit
  return { label, unit: unitName, ...PARAMETER_WORDS[name] }
}
