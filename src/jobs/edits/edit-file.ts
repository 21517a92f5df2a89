/** What the command line needs to edit a `plan.json`. */
import type { Week } from '../../model/calendar'
import { isSameMove, type MoveChange } from '../../model/edits'
import { DEFAULT_PLAN_OPTIONS, type Plan, type PlanOptions } from '../../model/plan'
import type { RecordedInput } from '../../model/recorded-input'
import { counted, InputError } from '../../model/problems'
import type { Rule } from '../../model/rules'
import { parseSettings, type DerivedSettings, type GivenSettings } from '../../model/settings'
import type { Signature } from '../../model/signature'

export { readPlanFile, readRealPlanFile } from '../../import/plan-file'
export { describeEdit } from '../../model/edits'
export { signedToday } from '../../model/signature'

export type AskedMoves = Record<'drop' | 'change' | 'add', readonly Pick<MoveChange, 'from' | 'to' | 'modules'>[]>

/** Adding a move that is there, or changing one that is not, is more likely a slip than meant. */
export function changesTo(plan: Plan, given: Week | undefined, asked: AskedMoves, signature: Signature): MoveChange[] {
  const week = given ?? plan.weeks[0].week
  const all = [...asked.drop, ...asked.change, ...asked.add]
  const moves = plan.weeks.find((one) => one.week === week)?.moves
  for (const move of all) {
    const named = `from ${move.from} to ${move.to}`
    const planned = moves?.find((one) => isSameMove(one, move))
    if (all.find((one) => isSameMove(one, move)) !== move) throw new InputError(`The move ${named} is named twice.`)
    if (planned && asked.add.includes(move)) {
      throw new InputError(
        `The week of ${week} already moves ${counted(planned.modules, 'module')} ${named}. Use --change.`,
      )
    }
    if (moves && !planned && asked.change.includes(move)) {
      throw new InputError(`The week of ${week} has no move ${named}. Check the ids and --week, or use --add.`)
    }
  }
  return all.map((move) => ({ week, ...move, ...signature }))
}

/** The options that a plan was made with. A file that does not record them shows all but its seed and gap. */
export function optionsOf({ plan, input }: { plan: Plan; input?: RecordedInput }): PlanOptions {
  const [{ week, window }] = plan.weeks
  const shown = { ...DEFAULT_PLAN_OPTIONS, from: week, lookahead: window.weeks - 1, method: plan.method }
  return input ? { ...DEFAULT_PLAN_OPTIONS, ...input.options } : { ...shown, weeks: plan.weeks.length }
}

/**
 * The settings and rules that a plan was made under, which flags may have added to its case's. What it neither sets
 * nor derives had the paper's value.
 */
export function termsOf(
  path: string,
  input: RecordedInput | undefined,
): { set: GivenSettings; derived: DerivedSettings; rules: Rule[] } {
  const { derived = {}, ...given } = input?.settings ?? {}
  return {
    set: parseSettings(given, path),
    derived,
    rules: input?.rules.map((row) => ({ kind: 'hub', ...row })) ?? [],
  }
}
