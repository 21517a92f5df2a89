import { onEvent } from '../api/client'
import { placeOfStudy } from '../study/presentation'
import { t, toast } from '../ui'
import { currentScreen, isShowing, navigate } from './navigation'
import { openNetwork } from './preferences'

function announce(what: 'plan' | 'study', networkId: number, id: string | number, hasFailed: boolean): void {
  const [screen, detail] = what === 'plan' ? (['plan', id] as const) : placeOfStudy(String(id))
  const run = (): Promise<void> =>
    openNetwork(networkId, screen).then(() => navigate(screen, detail, { replace: true }))
  const action = { label: t('shell.show-ended', { hasFailed }), run }
  toast(t(`shell.${what}-ended`, { hasFailed }), { tone: hasFailed ? 'danger' : 'good', action })
}

/** Says that a plan or a study has ended, where the planner has moved on to a screen that does not show it. */
export function listenForRuns(): void {
  onEvent('run-ended', ({ networkId, runId, status }) => {
    const isShown = ['plan', 'this-week', 'runs', 'what-ifs'].includes(currentScreen() ?? 'this-week')
    if (status !== 'cancelled' && !isShown) announce('plan', networkId, runId, status === 'failed')
  })
  onEvent('study-ended', ({ networkId, study, status }) => {
    if (status !== 'stopped' && !isShowing(...placeOfStudy(study)))
      announce('study', networkId, study, status === 'failed')
  })
}
