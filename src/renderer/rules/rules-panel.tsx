import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import type { Plan } from '../../model/plan'
import { describeRule, ruleKey, type Rule } from '../../model/rules'
import { useAnswer } from '../api/queries'
import { hubNamer } from '../data/hub-namer'
import { signatureText } from '../plan/wording'
import { Disclosure, Loaded, say, t } from '../ui'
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
        <Disclosure summary={t('rule-ui.made-with', { count: then.length })}>
          <ul className="rule-list" aria-label={t('rule-ui.of-plan')}>
            {then.map((rule, index) => (
              <li key={index}>
                <div>
                  <p>{say(describeRule(rule, nameOf))}</p>
                  <p className="muted small">{signatureText(rule)}</p>
                </div>
              </li>
            ))}
          </ul>
          <p className="muted">{t('rule-ui.plan-again')}</p>
        </Disclosure>
      )}
    </>
  )
}
