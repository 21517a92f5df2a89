/** Planning a what-if, with the options of the real plan that it will be compared with. */
import type { NetworkDetails } from '../../api/networks'
import type { RunStatus, RunSummary } from '../../api/runs'
import type { WhatIfDetails } from '../../api/what-ifs'
import { call, onEvent } from '../api/client'
import { useAnswer } from '../api/queries'
import { openComparison } from '../compare/open-comparison'
import { USUAL_HORIZON, weeksLeft, type PlanChoices } from '../plan/plan-options'
import { currentScreen, navigate } from '../shell/navigation'
import { t } from '../ui'

/** The what-if to plan again when its run is on screen. Once it is adopted or deleted, there is only the real network. */
export function useOpenWhatIf(run: RunSummary | undefined): number | undefined {
  const whatIfs = useAnswer('listWhatIfs', run?.whatIf ? { networkId: run.networkId } : null).data
  const whatIfId = run?.whatIf?.whatIfId
  return !whatIfs || whatIfs.some((one) => one.whatIfId === whatIfId && !one.adoption) ? whatIfId : undefined
}

function optionsFor(network: NetworkDetails, { pair }: WhatIfDetails): PlanChoices {
  const weeks = Math.min(USUAL_HORIZON.weeks, weeksLeft(network, network.nextWeek))
  return pair.options ?? { ...USUAL_HORIZON, weeks }
}

export async function planWhatIf(network: NetworkDetails, whatIf: WhatIfDetails): Promise<void> {
  const { whatIfId } = whatIf
  const { runId } = await call('startPlan', { ...optionsFor(network, whatIf), networkId: network.networkId, whatIfId })
  navigate('plan', runId)
}

/** Makes whichever of the two plans is missing. It opens nothing if the planner stops the real one, or has moved on. */
export async function compareWithReal(network: NetworkDetails, whatIf: WhatIfDetails): Promise<void> {
  const { whatIfId, pair } = whatIf
  const options = optionsFor(network, whatIf)
  const real = pair.realRunId ?? (await planned(network, options))
  const tried = real && (pair.whatIfRunId ?? (await planned(network, { ...options, whatIfId })))
  if (real && tried && currentScreen() === 'what-ifs') openComparison(real, tried)
}

/** The run once it has ended with a plan. A conflict gives null, as does a stopped real plan, a poor baseline. */
async function planned({ networkId }: NetworkDetails, request: PlanChoices): Promise<number | null> {
  let stopListening!: () => void
  // A network has one plan running at a time, and it may end before the call that starts it has been answered.
  const ended = new Promise<RunStatus>((resolve) => {
    stopListening = onEvent('run-ended', (event) => event.networkId === networkId && resolve(event.status))
  })
  try {
    const { runId } = await call('startPlan', { ...request, networkId })
    const status = await ended
    if (status === 'done' || (status === 'stopped' && request.whatIfId !== undefined)) return runId
    if (status !== 'failed') return null
    const { failure } = await call('getRun', { runId })
    if (failure?.problems.some(({ conflict }) => conflict)) {
      // The failed run lists what is in conflict, each with a way to change it.
      if (currentScreen() === 'what-ifs') navigate('plan', runId)
      return null
    }
    throw new Error(t('what-if-ui.not-planned', { isReal: request.whatIfId === undefined, reason: failure?.message }))
  } finally {
    stopListening()
  }
}
