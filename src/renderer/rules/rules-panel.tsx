import type { ReactNode } from 'react'
import type { Run } from '../../api/runs'
import type { Week } from '../../model/calendar'
import type { Plan } from '../../model/plan'
import { ruleKey, type Rule } from '../../model/rules'
import { useAnswer } from '../api/queries'
import { Disclosure, Loaded, t } from '../ui'
import { ruleItems, RuleList } from './rule-list'
import { RulesCostNote } from './rules-cost'

const keyOf = (rules: readonly Rule[]): string => rules.map(ruleKey).sort().join()

/** Beside a plan: what its rules cost, the network's rules as they are now, and its own where those differ. */
export function RulesPanel({ run, plan, week }: { run: Run; plan: Plan; week: Week }): ReactNode {
  const { runId, networkId, layout } = run
  const query = useAnswer('getNetwork', { networkId })
  const now = useAnswer('listRules', { networkId }).data?.rules
  const then = useAnswer('getRunRules', { runId }).data
  return (
    <>
      <RulesCostNote {...{ runId, plan }} />
      <Loaded query={query}>{(network) => <RuleList {...{ network, week }} />}</Loaded>
      {now && then && keyOf(now) !== keyOf(then) && (
        <Disclosure summary={t('rule-ui.made-with', { count: then.length })}>
          <ul className="rule-list" aria-label={t('rule-ui.of-plan')}>
            {ruleItems(then, layout)}
          </ul>
          <p className="muted">{t('rule-ui.plan-again')}</p>
        </Disclosure>
      )}
    </>
  )
}
