/** Options and value parsers that several commands share. */
import { InvalidArgumentError, Option } from 'commander'
import { isIsoDate, weekOf } from '../model/calendar'
import { parseSettings, type GivenSettings } from '../model/settings'
import { DEFAULT_PLAN_OPTIONS } from '../model/plan'
import { t } from '../text/say'
import { PAPERS } from '../model/work-orders'

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(t('cli.enter.whole-number', { least, most }))
  }
}

export function numberBetween(least: number, most: number): (text: string) => number {
  return (text) => {
    if (text.trim() !== '' && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(t('cli.enter.number', { least, most }))
  }
}

export function monday(text: string): string {
  if (!isIsoDate(text)) throw new InvalidArgumentError(t('cli.enter.monday'))
  if (weekOf(text) !== text) throw new InvalidArgumentError(t('cli.enter.week-start', { monday: weekOf(text) }))
  return text
}

const seed = wholeNumber(0, 2 ** 32 - 1)

export function fromOption(): Option {
  return new Option('--from <date>', 'the first week, by its Monday; history from then on is not looked at').argParser(
    monday,
  )
}

export function lookaheadOption(): Option {
  return new Option('--lookahead <n>', "further weeks to weigh in each week's decision")
    .argParser(wholeNumber(0, 52))
    .default(DEFAULT_PLAN_OPTIONS.lookahead)
}

export function seedOption(): Option {
  return new Option('--seed <n>', 'the seed of the forecast').argParser(seed).default(1)
}

/** For a command that reads a plan. */
export function planSeedOption(): Option {
  return new Option('--seed <n>', "the seed of the forecast (default: the plan's)").argParser(seed)
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'threads to solve on (default: one for each processor, up to 8)').argParser(
    wholeNumber(1, 256),
  )
}

export function gapOption(description: string): Option {
  return new Option('--gap <fraction>', description).argParser(numberBetween(0, 0.99)).default(DEFAULT_PLAN_OPTIONS.gap)
}

export function paperOption(): Option {
  return new Option('--paper <size>', 'for work-orders.pdf').choices(PAPERS).default(PAPERS[0])
}

/** `--set name=value`, any number of times. The value is JSON, or else plain text. Parses to `GivenSettings`. */
export function setOption(): Option {
  return new Option('--set <name=value>', 'override a setting (repeatable)').argParser(
    (text: string, earlier: GivenSettings | undefined): GivenSettings => {
      const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? []
      if (name === undefined) throw new InvalidArgumentError(t('cli.enter.setting'))
      const parsed = parseSettings({ [name]: jsonOrText(value) }, '--set')
      return { ...earlier, [name]: undefined, ...parsed }
    },
  )
}

function jsonOrText(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return text
  }
}
