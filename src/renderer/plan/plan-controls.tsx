import { Play, SlidersHorizontal } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { Button, IconButton, SelectField, t } from '../ui'
import { OptionsDialog } from './options-dialog'
import { weeksLeft, type HorizonChoice, type PlanChoices } from './plan-options'

interface PlanControlsProps {
  readonly network: NetworkDetails
  /** The run on screen. */
  readonly run?: RunSummary
  readonly horizon: HorizonChoice
  readonly onChange: (horizon: HorizonChoice) => void
  readonly onPlan: () => void
  readonly onPlanWith: (request: PlanChoices) => Promise<void>
  readonly isRunning: boolean
  /** Whether planning is the next thing to do. */
  readonly isPrimary: boolean
}

const USUAL_CHOICES = { weeks: [1, 2, 3, 4, 5, 6, 7, 8, 10, 13, 26, 52], lookahead: [0, 1, 2, 3, 4, 6, 8, 12] }

export function PlanControls(props: PlanControlsProps): ReactNode {
  const { network, run, horizon, onChange, onPlan, onPlanWith, isRunning, isPrimary } = props
  const [isChoosing, setChoosing] = useState(false)
  function weeksField(name: keyof HorizonChoice, label: string, max = Infinity): ReactNode {
    const options = [...new Set([...USUAL_CHOICES[name], horizon[name]])]
      .filter((count) => count <= max)
      .sort((a, b) => a - b)
      .map((count) => ({ value: `${count}`, label: t('plan-ui.weeks-or-none', { count }) }))
    const choose = (count: string): void => onChange({ ...horizon, [name]: Number(count) })
    return <SelectField {...{ label, options }} labelPlace="inline" value={`${horizon[name]}`} onChange={choose} />
  }
  return (
    <div className="row plan-controls">
      {weeksField('weeks', t('plan-ui.weeks'), weeksLeft(network, network.nextWeek))}
      <div title={t('plan-ui.lookahead-help')}>{weeksField('lookahead', t('plan-ui.look-ahead'))}</div>
      <IconButton
        label={t('plan-ui.more-options')}
        icon={SlidersHorizontal}
        disabled={isRunning}
        onClick={() => setChoosing(true)}
      />
      <Button variant={isPrimary ? 'primary' : 'plain'} icon={Play} isBusy={isRunning} onClick={onPlan}>
        {t('plan-ui.plan')}
      </Button>
      {isChoosing && (
        <OptionsDialog {...{ network, run, horizon }} onPlan={onPlanWith} onClose={() => setChoosing(false)} />
      )}
    </div>
  )
}
