/** Rules given as flags, on top of a case's own. */
import { InvalidArgumentError, type Command } from 'commander'
import { isIsoDate } from '../model/calendar'
import { msg } from '../model/message'
import { InputError } from '../model/problems'
import { NO_END, NO_START, type HubRule, type Rule } from '../model/rules'
import { MAX_MODULES } from '../model/settings'
import { signedToday } from '../model/signature'
import { t } from '../text/say'
import { wholeNumber } from './options'

export interface RuleFlags {
  readonly pin?: readonly HubRule[]
  readonly min?: readonly HubRule[]
  readonly max?: readonly HubRule[]
  readonly empty?: readonly HubRule[]
  readonly maxMoved?: number
  readonly keepUntil?: string
  readonly by?: string
  readonly note?: string
}

const HELP = `
A hub's rule holds in every week, unless it ends in @DATE (that date's week), @FROM..TO, @FROM.. or @..TO:
  --pin H12=4 --empty H7@2027-01-11..2027-01-24 --by Ana --note "Street dug up"`

const modules = wholeNumber(0, MAX_MODULES)

export function addRuleOptions(command: Command): Command {
  const pinned = (count: number): Partial<HubRule> => ({ min_modules: count, max_modules: count })
  const atLeast = (min_modules: number): Partial<HubRule> => ({ min_modules })
  const atMost = (max_modules: number): Partial<HubRule> => ({ max_modules })
  return command
    .option('--pin <hub=n[@dates]>', 'hold a hub at n modules (repeatable)', hubRuleParser(pinned))
    .option('--min <hub=n[@dates]>', 'give a hub at least n modules (repeatable)', hubRuleParser(atLeast))
    .option('--max <hub=n[@dates]>', 'give a hub at most n modules (repeatable)', hubRuleParser(atMost))
    .option('--empty <hub[@dates]>', 'leave a hub with no modules (repeatable)', parseEmptyRule)
    .option('--max-moved <n>', 'move at most n modules a week', modules)
    .option('--keep-until <date>', 'no removals from hubs in weeks that start before this date', date)
    .option('--by <name>', 'who sets the rules that these flags give')
    .option('--note <text>', 'why, for whoever plans next')
    .addHelpText('after', HELP)
}

/** Takes the rules out of a command's flags. */
export function splitRules<Flags extends RuleFlags>(flags: Flags): [Rule[], Omit<Flags, keyof RuleFlags>] {
  const { pin = [], min = [], max = [], empty = [], maxMoved, keepUntil, by, note, ...rest } = flags
  const rules: Rule[] = [...pin, ...min, ...max, ...empty]
  if (maxMoved !== undefined) rules.push({ kind: 'cap', modules: maxMoved })
  if (keepUntil !== undefined) rules.push({ kind: 'no-removals', until: keepUntil })
  const signature = (by ?? note) === undefined ? {} : signedToday(by, note)
  if (rules.length === 0 && (by ?? note) !== undefined) {
    throw new InputError(msg('cli.rules.nothing-to-sign'))
  }
  return [rules.map((rule) => ({ ...rule, ...signature })), rest]
}

function hubRuleParser(limit: (count: number) => Partial<HubRule>): (text: string, earlier?: HubRule[]) => HubRule[] {
  return (text, earlier = []) => {
    const [, hub_id, count, dates] = /^(.+)=([^=@]*)(?:@([^=]*))?$/s.exec(text) ?? []
    if (hub_id === undefined) throw new InvalidArgumentError(t('cli.enter.hub-rule'))
    return [...earlier, { kind: 'hub', hub_id, ...span(dates), ...limit(modules(count)) }]
  }
}

function parseEmptyRule(text: string, earlier: HubRule[] = []): HubRule[] {
  const [, hub_id = text, dates] = /^(.+)@([\d.][^@]*)$/s.exec(text) ?? []
  return [...earlier, { kind: 'hub', hub_id, ...span(dates), max_modules: 0 }]
}

function span(dates = '..'): Pick<HubRule, 'from' | 'to'> {
  const [, first, last] = /^(.*?)\.\.(.*)$/s.exec(dates) ?? [dates, date(dates), dates]
  const [from, to] = [first === '' ? NO_START : date(first), last === '' ? NO_END : date(last)]
  if (to < from) throw new InvalidArgumentError(t('cli.enter.dates-in-order'))
  return { from, to }
}

function date(text: string): string {
  if (isIsoDate(text)) return text
  throw new InvalidArgumentError(t('cli.enter.dates'))
}
