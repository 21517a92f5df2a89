import { useState, type ReactNode } from 'react'
import type { RunResult } from '../../api/runs'
import type { Validation } from '../../model/plan'
import type { Settings } from '../../model/settings'
import { withSettingLabels } from '../data/setting-words'
import { navigate } from '../shell/navigation'
import { Button, capitalise, counted, Dialog, Facts, formatMoney, formatShare, LinkButton, Notice } from '../ui'
import { describeGap } from './wording'

/** How a plan fares on scenarios that it was not made from. Nothing, for a plan that has no such check. */
export function FreshCheck({ result, settings }: { result: RunResult; settings: Settings }): ReactNode {
  const { validation, currency, total_cost } = result
  const [isOpen, setOpen] = useState(false)
  if (!validation) return null
  const { cost, costs_more } = validation
  const money = (value: number): string => formatMoney(value, currency)
  const figures = (
    <>
      {money(cost.mean)}, against {money(total_cost)} planned. Sampling error: {money(cost.low)} to {money(cost.high)}.{' '}
      <LinkButton onClick={() => setOpen(true)}>{costs_more ? 'What helps' : 'About this check'}</LinkButton>
    </>
  )
  return (
    <>
      {costs_more ? (
        <Notice tone="warning" title="Fresh scenarios cost clearly more:">
          {figures}
        </Notice>
      ) : (
        <p className="muted small">On fresh scenarios, this plan costs {figures}</p>
      )}
      {isOpen && <CheckDialog {...{ result, validation, settings }} onClose={() => setOpen(false)} />}
    </>
  )
}

function CheckDialog(props: {
  result: RunResult
  validation: Validation
  settings: Settings
  onClose: () => void
}): ReactNode {
  const { result, validation, settings, onClose } = props
  const { scenarios, cost, overflow_risk: risk, advice } = validation
  const money = (value: number): string => formatMoney(value, result.currency)
  const footer = (
    <>
      {advice.length > 0 && <Button onClick={() => navigate('data', 'settings')}>Go to Settings</Button>}
      <Button className="push" variant="primary" autoFocus onClick={onClose}>
        Done
      </Button>
    </>
  )
  return (
    <Dialog
      title="The check on fresh scenarios"
      description={`A plan suits the scenarios that it was made from, so it was priced again on ${counted(scenarios, 'other')} from the same forecast.`}
      {...{ footer, onClose }}
    >
      {advice.length > 0 && (
        <Notice tone="warning" title="What helps">
          <ul>
            {advice.map((line) => (
              <li key={line}>{withSettingLabels(line, settings)}</li>
            ))}
          </ul>
        </Notice>
      )}
      <h3>As planned</h3>
      <Facts
        facts={[
          ['Cost', money(result.total_cost)],
          ['Overflow risk', formatShare(result.overflow_risk)],
          ['Solver’s gap', capitalise(describeGap(result.gap, result.isEdited))],
        ]}
      />
      <h3>On fresh scenarios</h3>
      <Facts
        facts={[
          ['Cost', money(cost.mean)],
          ['Overflow risk', formatShare(risk.mean)],
          ['Sampling error, cost', `${money(cost.low)} to ${money(cost.high)}`],
          ['Sampling error, risk', `${formatShare(risk.low)} to ${formatShare(risk.high)}`],
        ]}
      />
      {cost.high < result.total_cost && (
        <p>
          The plan’s own scenarios happen to be harder than these. One rare surge among them is enough for that, and
          planning with more scenarios brings the two figures closer.
        </p>
      )}
      <p className="muted small">
        The gap is how much cheaper another plan could be on the plan’s own scenarios. The sampling error is where this
        plan’s true average lies, with 95% confidence. They are separate, and do not add up.
      </p>
    </Dialog>
  )
}
