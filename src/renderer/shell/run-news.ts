import { onEvent } from '../api/client'
import { toast } from '../ui'
import { currentScreen, navigate } from './navigation'
import { openNetwork } from './preferences'

/** Says that a plan or a study has ended, where the planner has moved on to a screen that does not show it. */
export function listenForRuns(): void {
  onEvent('run-ended', ({ networkId, runId, status }) => {
    if (status === 'cancelled' || ['plan', 'this-week', 'runs', 'what-ifs'].includes(currentScreen() ?? 'this-week'))
      return
    const show = (): Promise<void> =>
      openNetwork(networkId, 'plan').then(() => navigate('plan', runId, { replace: true }))
    const hasFailed = status === 'failed'
    toast(hasFailed ? 'The plan could not be made.' : 'The plan is ready.', {
      tone: hasFailed ? 'danger' : 'good',
      action: { label: hasFailed ? 'See why' : 'Show it', run: show },
    })
  })
  onEvent('study-ended', ({ networkId, study, status }) => {
    if (status === 'stopped' || currentScreen() === 'studies') return
    const show = (): Promise<void> =>
      openNetwork(networkId, 'studies').then(() => navigate('studies', study, { replace: true }))
    if (status === 'done') toast('The study is ready.', { tone: 'good', action: { label: 'Show it', run: show } })
    else toast('The study could not finish.', { tone: 'danger', action: { label: 'See why', run: show } })
  })
}
