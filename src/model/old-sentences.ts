/**
 * Turns the English sentences of a `plan.json`, or of a workspace before its fourth migration, back into messages. Only
 * that file's reader and that migration may use it. What it matches has been written and cannot change, so it keeps its
 * own lists and types rather than follow the product's.
 */
import { msg, verbatim, type Message } from './message'

const UNCHECKED = 'The work ended before this plan was checked on fresh scenarios, so it may cost more than it says.'
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ')

const SETTINGS_BY_UNIT = {
  m3: ['module_m3', 'parcel_m3', 'courier_m3', 'rider_m3'],
  km: ['pooling_km'],
  kmh: ['courier_detour_kmh', 'courier_tour_kmh', 'rider_tour_kmh', 'rider_linehaul_kmh'],
  money: ['relocation_fixed_cost'],
  'money-a-km': ['relocation_cost_per_km', 'courier_detour_cost_per_km', 'rider_tour_cost_per_km'],
  'money-an-hour': ['courier_wage', 'rider_wage'],
  'money-a-period': ['consignment_cost'],
  'money-a-week': ['holding_cost'],
  modules: ['min_modules', 'max_modules'],
  'modules-a-week': ['max_moved_per_week'],
  minutes: ['courier_stop_min', 'courier_handling_min', 'rider_setup_min', 'rider_stop_min', 'rider_handling_min'],
  'minutes-a-shift': ['min_slack_min'],
  hours: ['period_hours'],
  'hours-a-period': ['shift_hours'],
  periods: ['dwell_periods'],
  weeks: ['tail_weeks'],
  'possible-weeks': ['scenario_count'],
  'times-straight-line': ['road_factor'],
  'times-work': ['staffing_buffer'],
  'times-stop-spacing': ['courier_tour_factor'],
  'times-hub-spacing': ['rider_tour_factor'],
  none: ['size_m3', 'no_removals_until', 'scenario_weights'],
} as const
type Unit = keyof typeof SETTINGS_BY_UNIT
type Setting = (typeof SETTINGS_BY_UNIT)[Unit][number]
const UNITS = new Map(
  Object.entries(SETTINGS_BY_UNIT).flatMap(([unit, names]) => names.map((name) => [name, unit as Unit])),
)

const ISO_DATE = String.raw`\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\d|3[01])`
const NAMED_DATE = String.raw`[1-9]\d? (?:${MONTHS.join('|')}) \d{4}`
const SETTING = String.raw`\b(?<name>${[...UNITS.keys()].join('|')})\b`
/** Not one in a quotation, an example or a file's name. */
const DATE = String.raw`(?<![\w"-]|such as )(?<date>${ISO_DATE})(?![\w-]|\.\w)`

const IN_SENTENCE = new RegExp(String.raw`${DATE}|\bunder "(?<field>[a-z_]+)"|${SETTING}`)
const IN_CHANGE = new RegExp(String.raw`${DATE}|${SETTING}(?:: (?:(?<day>${ISO_DATE})|(?<amount>\d+(?:\.\d+)?)))?`)
const EDIT_WARNING = new RegExp(String.raw`^In the week of (${NAMED_DATE})(?: and (\d+) more)?, (.+)\.$`, 's')
const SIGNATURE = new RegExp(String.raw`^(.*?)(?:(?:^|, )(${NAMED_DATE}))?(?:(?:^|: )“(.+)”)?$`, 's')

/** The same words, with its dates, settings and fields marked, so that a screen can show them in its own way. */
export function fromSentence(text: string): Message {
  return split(text, IN_SENTENCE)
}

/** For what a what-if's change did, where a screen also gives each figure its unit. */
export function fromChange(text: string, currency: string): Message {
  return split(text, IN_CHANGE, currency)
}

function split(text: string, pattern: RegExp, currency?: string): Message {
  const match = pattern.exec(text)
  if (!match) return verbatim(text)
  const after = split(text.slice(match.index + match[0].length), pattern, currency)
  return msg('stored.parts', { before: text.slice(0, match.index), part: partOf(match.groups!, currency), after })
}

function partOf({ date, field, name, day, amount }: Record<string, string | undefined>, currency?: string): Message {
  if (date) return msg('stored.date', { date })
  if (field) return msg('stored.field', { name: field })
  if (!day && !amount) return msg('stored.setting', { name })
  const unit = UNITS.get(name as Setting)!
  return msg('change.figure', {
    name,
    group: `${name!.split('_')[0]}s`,
    label: msg(`setting.${name as Setting}.label`),
    value: day ? msg('stored.date', { date: day }) : amount,
    unit: unit === 'none' ? undefined : msg(`setting.unit.${unit}`, { currency }),
  })
}

/** Recovers the codes that behaviour depends on: that a plan is unchecked, and which limits its edits overruled. */
function fromWarning(text: string): Message {
  if (text === UNCHECKED) return msg('check.missing')
  const [, week, more = 0, rest = ''] = EDIT_WARNING.exec(text) ?? []
  const breach = breachOf(rest)
  return breach ? msg('breach.warning', { week: isoDate(week!), breach, more: Number(more) }) : fromSentence(text)
}

function breachOf(text: string): Message | undefined {
  const [, moved, cap] = /^the crew moves ([\d,]+) modules?, over the cap of (\d+) a week$/.exec(text) ?? []
  if (cap) return msg('breach.cap', { modules: numberOf(moved), cap: Number(cap) })
  const [, hub, held = '', cause = ''] = /^(.+?) holds ([\d,]+) modules?, (.+)$/s.exec(text) ?? []
  const stock = { hub, modules: numberOf(held) }
  if (cause === 'although it is closed') return msg('breach.closed', stock)
  const [, until] = new RegExp(`^after a removal, although none is allowed until (${NAMED_DATE})$`).exec(cause) ?? []
  if (until) return msg('breach.removal', { ...stock, until: isoDate(until) })
  const [, over, own] = /^(?:(over its maximum)|under its minimum) of (\d+)$/.exec(cause) ?? []
  if (own) return msg('breach.own-limit', { ...stock, side: over ? 'most' : 'least', limit: Number(own) })
  const [, side, limit, signed] = /^against the rule of at (most|least) (\d+)(?: \((.+)\))?$/s.exec(cause) ?? []
  if (!limit) return undefined
  const what = msg('breach.rule', { ...stock, side, limit: Number(limit) })
  return signed ? msg('signature.after', { what, signature: signatureOf(signed) }) : what
}

function signatureOf(text: string): Message {
  const [, by, day, note] = SIGNATURE.exec(text)!
  const date = day && isoDate(day)
  const who = !date ? verbatim(by) : by ? msg('signature.by-on', { by, date }) : msg('signature.on', { date })
  if (!note) return who
  return by || date ? msg('signature.with-note', { who, note }) : msg('signature.note', { note })
}

function isoDate(named: string): string {
  const [day, month, year] = named.split(' ')
  return [year, `${MONTHS.indexOf(month) + 1}`.padStart(2, '0'), day.padStart(2, '0')].join('-')
}

function numberOf(grouped: string): number {
  return Number(grouped.replaceAll(',', ''))
}

export interface OldTotals {
  readonly validation?: { readonly advice?: readonly string[]; readonly weeks?: unknown }
}

export interface OldPlan extends OldTotals {
  readonly warnings: readonly string[]
  readonly assumed?: readonly string[]
  readonly edit_warnings?: readonly string[]
  readonly weeks: readonly { readonly moves: readonly { readonly reason?: string }[] }[]
}

/** A check with no `weeks` came from the first release's forecast, which has since been replaced. */
export function upgradeTotals(totals: OldTotals): object {
  if (!totals.validation) return totals
  const check = { ...totals.validation, advice: totals.validation.advice?.map(fromSentence) ?? [] }
  return check.weeks ? { ...totals, validation: check } : { ...totals, validation: undefined, earlier_forecast: check }
}

export function upgradePlan(plan: OldPlan): object {
  const { warnings, assumed = [], edit_warnings, weeks } = plan
  return {
    ...upgradeTotals(plan),
    warnings: warnings.map(fromWarning),
    assumed: assumed.map(verbatim),
    edit_warnings: edit_warnings?.map(fromWarning),
    weeks: weeks.map((week) => ({
      ...week,
      moves: week.moves.map((move) => (move.reason === undefined ? move : { ...move, reason: verbatim(move.reason) })),
    })),
  }
}
