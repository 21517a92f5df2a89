import { Play, SlidersHorizontal } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { NetworkDetails } from '../../api/networks'
import type { RunSummary } from '../../api/runs'
import { Button, IconButton, SelectField } from '../ui'
import { OptionsDialog } from './options-dialog'
import { lookaheadChoices, weekChoices, weeksLeft, type Horizon, type PlanRequest } from './plan-options'

interface PlanControlsProps {
  readonly network: NetworkDetails
  /** The run on screen. */
  readonly run?: RunSummary
  readonly horizon: Horizon
  readonly onChange: (horizon: Horizon) => void
  readonly onPlan: () => void
  readonly onPlanWith: (request: PlanRequest) => Promise<void>
  readonly isRunning: boolean
  /** Whether planning is the next thing to do. */
  readonly isPrimary: boolean
}

export function PlanControls(props: PlanControlsProps): ReactNode {
  const { network, run, horizon, onChange, onPlan, onPlanWith, isRunning, isPrimary } = props
  const [isChoosing, setChoosing] = useState(false)
  return (
    <div className="row plan-controls">
      <SelectField
        label="Weeks"
        labelPlace="inline"
        value={`${horizon.weeks}`}
        options={weekChoices(horizon.weeks, weeksLeft(network, network.nextWeek))}
        onChange={(weeks) => onChange({ ...horizon, weeks: Number(weeks) })}
      />
      <div title="Each week’s moves are chosen with this many later weeks in mind. More is slower.">
        <SelectField
          label="Look ahead"
          labelPlace="inline"
          value={`${horizon.lookahead}`}
          options={lookaheadChoices(horizon.lookahead)}
          onChange={(lookahead) => onChange({ ...horizon, lookahead: Number(lookahead) })}
        />
      </div>
      <IconButton
        label="More options"
        icon={SlidersHorizontal}
        disabled={isRunning}
        onClick={() => setChoosing(true)}
      />
      <Button variant={isPrimary ? 'primary' : 'plain'} icon={Play} isBusy={isRunning} onClick={onPlan}>
        Plan
      </Button>
      {isChoosing && (
        <OptionsDialog {...{ network, run, horizon }} onPlan={onPlanWith} onClose={() => setChoosing(false)} />
      )}
    </div>
  )
}
