/** The planner's rules: on hubs, on the modules moved, and on removals. */
import type { Message } from '../model/message'
import { z } from 'zod'
import type { Conflict } from '../model/conflict'
import type { Rule } from '../model/rules'
import type { RulesCost } from '../model/rules-cost'
import { calendarEntrySchema, kinds } from '../model/settings'
import { signatureSchema } from '../model/signature'
import { ruleRowSchema } from '../model/tables'
import { id, takes } from './call'

const ruleSchema = z.discriminatedUnion('kind', [
  ruleRowSchema.extend({ kind: z.literal('hub') }),
  signatureSchema.extend({ kind: z.literal('cap'), modules: kinds.modules }),
  signatureSchema.extend({ kind: z.literal('no-removals'), until: kinds.date }),
  calendarEntrySchema.safeExtend({ kind: z.literal('calendar') }),
])

export interface RuleBook {
  readonly rules: readonly Rule[]
  /** One that no plan from the next week and the expected stock can avoid. */
  readonly conflict: Conflict | null
}

export interface RuleCheck extends Pick<RuleBook, 'conflict'> {
  /** What else the planner might not expect of the rule, a sentence each. */
  readonly cautions: readonly Message[]
}

/** A rule is named by all that it says. A new cap or date for no removals replaces the old one in any case. */
const change = { networkId: id, rule: ruleSchema, replaces: ruleSchema.optional() }

export const ruleCalls = {
  listRules: takes({ networkId: id }).gives<RuleBook>(),
  /** What `saveRule` would lead to. Stores nothing. */
  checkRule: takes(change).gives<RuleCheck>(),
  /** A rule in conflict is kept too, as the planner may be about to change the other. */
  saveRule: takes(change).gives(),
  deleteRule: takes({ networkId: id, rule: ruleSchema }).gives(),
  /** The rules that a run was made under. */
  getRunRules: takes({ runId: id }).gives<readonly Rule[]>(),
  /**
   * A job, unless the plan without rules is known. Null for a plan with no rules, with hand edits, or cut short. Once
   * the job has been cancelled or has failed, only `isRetry` starts it again.
   */
  getRulesCost: takes({ runId: id, isRetry: z.boolean().default(false) }).gives<RulesCost | null>(),
}
