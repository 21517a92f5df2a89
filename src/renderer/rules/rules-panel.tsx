import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import type { Plan } from '../../model/plan'
import { describeRule, ruleKey, type Rule } from '../../model/rules'
import { describeSignature } from '../../model/signature'
import { useAnswer } from '../api/queries'
import { hubNamer } from '../data/hub-namer'
import { Disclosure, Loaded } from '../ui'
import { RuleList } from './rule-list'
import { RulesCost } from './rules-cost'

const keyOf = (rules: readonly Rule[]): string => rules.map(ruleKey).sort().join()

/** Beside a plan: what its rules cost, the network's rules as they are now, and its own where those differ. */
export function RulesPanel({ run, plan, week }: { run: Run; plan: Plan; week: Week }): ReactNode {
  const { runId, networkId, layout } = run
  const query = useAnswer('getNetwork', { networkId })
  const now = useAnswer('listRules', { networkId }).data?.rules
  const then = useAnswer('getRunRules', { runId }).data
  const nameOf = hubNamer(layout)
  return (
    <>
      <RulesCost {...{ runId, plan }} />
      <Loaded query={query}>{(network) => <RuleList {...{ network, week }} />}</Loaded>
      {now && then && keyOf(now) !== keyOf(then) && (
        <Disclosure summary={`This plan was made with ${then.length === 0 ? 'no' : 'other'} rules`}>
          <ul className="rule-list" aria-label="This plan’s rules">
            {then.map((rule, index) => (
              <li key={index}>
                <div>
                  <p>{describeRule(rule, nameOf)}</p>
                  <p className="muted small">{describeSignature(rule)}</p>
                </div>
              </li>
            ))}
          </ul>
          <p className="muted">Plan again to bring in the rules as they are now.</p>
        </Disclosure>
      )}
    </>
  )
}
