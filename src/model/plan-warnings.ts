/** A plan's warnings as a planner meets them: the gravest first, each with what to do and where. */
import { hasCode, isMessage, msg, type Code, type Message } from './message'
import type { Plan } from './plan'

export type RemedyPlace = 'settings' | 'hubs' | 'files' | 'events' | 'what-ifs'

interface Remedy {
  /** For a warning that does not itself say what to do. */
  readonly advice?: Message
  readonly place?: RemedyPlace
}

const REMEDIES: Partial<Record<Code, Remedy>> = {
  'forecast-warning.short': { place: 'files' },
  'forecast-warning.stale': { place: 'files' },
  'forecast-warning.gaps': { advice: msg('remedy.gaps'), place: 'files' },
  'forecast-warning.under-a-year': { place: 'events' },
  'forecast-warning.freak-days': { place: 'events' },
  'forecast-warning.new-hubs': { place: 'hubs' },
  'forecast-warning.silent-hubs': { place: 'hubs' },
  'forecast-warning.full-hubs': { advice: msg('remedy.full-hubs') },
  'solver.paper-penalty': { place: 'settings' },
  'solver.moves-cannot-repay': { place: 'settings' },
  'van.cannot-repay': { place: 'settings' },
  'solver.riders-have-no-time': { place: 'settings' },
  'solver.depot-saves-nothing': { advice: msg('remedy.holding-costs'), place: 'settings' },
  'solver.roster-too-small': { advice: msg('remedy.roster') },
  'solver.demand-while-closed': { advice: msg('remedy.opening-dates'), place: 'hubs' },
  'bad-setting.period-assumed': { place: 'settings' },
  'check.fleet-runs-out': { place: 'what-ifs' },
  'check.overfitted': { place: 'settings' },
  'check.missing': { advice: msg('remedy.let-finish') },
  'plan-stop.search-timed-out': { advice: msg('remedy.let-finish') },
  'plan-stop.weeks-timed-out': { advice: msg('remedy.let-finish') },
  'plan-stop.interrupted': { advice: msg('remedy.let-finish') },
  'infeasible.after-plan': { advice: msg('remedy.rules') },
  'constraint.set-aside-while-closed': { advice: msg('remedy.rules') },
  'breach.warning': { advice: msg('remedy.edit') },
  'trips.further-crews': { place: 'settings' },
  'trips.waiting': { advice: msg('remedy.waiting'), place: 'settings' },
  'approval.earlier-trips': { advice: msg('remedy.earlier-trips') },
  'approval.crew-is-out': { advice: msg('remedy.move-trip') },
  'approval.days-past': { advice: msg('remedy.move-trip') },
  'approval.cut-short': { advice: msg('remedy.let-finish') },
  'approval.edited': { advice: msg('remedy.compare') },
  'approval.assumes-stock': { advice: msg('remedy.count') },
  'approval.unsettled-orders': { advice: msg('remedy.settle') },
  'approval.closed-hubs': { advice: msg('remedy.plan-again') },
}

/** True of most plans for months on end, so they must not hide what is new. */
const LASTING: readonly Code[] = [
  'forecast-warning.under-a-year',
  'forecast-warning.freak-days',
  'solver.depot-saves-nothing',
]

/** A warning's own code, or those of the sentences that it is made of. */
function codesOf(warning: Message): Code[] {
  const items = hasCode(warning, 'list.sentences') ? warning.values.items : undefined
  return Array.isArray(items) ? items.filter(isMessage).flatMap(codesOf) : [warning.code]
}

export function remedyFor(warning: Message): Remedy {
  return codesOf(warning).flatMap((code) => REMEDIES[code] ?? [])[0] ?? {}
}

/** Leaves out those with a code in `saidElsewhere`. */
export function warningsOf({ warnings }: Pick<Plan, 'warnings'>, saidElsewhere: readonly Code[]): Message[] {
  const rank = ({ code }: Message): number => Number(LASTING.includes(code))
  return warnings
    .filter((warning) => !codesOf(warning).some((code) => saidElsewhere.includes(code)))
    .sort((a, b) => rank(a) - rank(b))
}
