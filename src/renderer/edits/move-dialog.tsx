import { useEffect, useMemo, type ReactNode } from 'react'
import { moveChange } from '../../api/edits'
import { accepts } from '../../model/accepts'
import { isSameMove } from '../../model/edits'
import { msg } from '../../model/message'
import type { PlanWeek } from '../../model/plan'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { siteChoices } from '../data/site-choices'
import type { SiteRow } from '../plan/site-rows'
import { weekTitle } from '../plan/wording'
import { ActionDialog, FieldGrid, t, useForm, type FieldSpec } from '../ui'
import type { Editing } from './use-editing'

interface MoveDialogProps {
  readonly runId: number
  readonly week: PlanWeek
  readonly sites: ReadonlyMap<string, SiteRow>
  /** The move to change. Without one, a move is added, to the selected hub at first. */
  readonly move?: { readonly from: string; readonly to: string; readonly modules: number }
  readonly selectedId: string | null
  readonly editing: Editing
  readonly onMade: (move: { from: string; to: string }) => void
  readonly onClose: () => void
}

const FIELDS = {
  from: { label: t('plan-ui.from') },
  to: { label: t('plan-ui.to') },
  modules: { label: t('plan-ui.load'), unit: t('ui.unit.modules') },
  note: { label: t('edit-ui.note'), placeholder: t('edit-ui.note-placeholder'), help: t('edit-ui.note-help') },
} satisfies Record<string, FieldSpec>

const schema = moveChange
  .omit({ week: true })
  .extend({ modules: kinds.wholeFrom(1, 100_000) })
  .refine(({ from, to }) => from !== to, { path: ['to'], ...accepts(msg('edit-ui.accepts-other-site')) })

export function MoveDialog(props: MoveDialogProps): ReactNode {
  const { runId, week, sites, move, selectedId, editing, onMade, onClose } = props
  const options = useMemo(
    () => [{ value: '', label: t('edit-ui.choose') }, ...siteChoices([...sites.values()])],
    [sites],
  )
  const depots = [...sites.values()].filter(({ cell }) => cell === undefined).sort((a, b) => b.modules - a.modules)
  const { field, check, texts, values } = useForm(
    FIELDS,
    move
      ? { ...move, note: week.moves.find((one) => isSameMove(one, move))?.edit?.note }
      : { from: depots[0].id, to: selectedId === depots[0].id ? null : selectedId, modules: 1 },
  )
  // The case is loaded while the planner types. If that fails, so does the edit, which then says why.
  useEffect(() => void call('prepareEdits', { runId }).catch(() => {}), [runId])

  async function apply(): Promise<void | false> {
    // An id is taken as it is, spaces and all.
    const checked = check(schema, { ...values, from: texts.from, to: texts.to })
    if (!checked) return false
    const isRerouted = move !== undefined && !isSameMove(move, checked)
    const already = move && !isRerouted ? 0 : (week.moves.find((one) => isSameMove(one, checked))?.modules ?? 0)
    const made = { ...checked, week: week.week, modules: checked.modules + already }
    await (isRerouted ? editing.make({ ...made, from: move.from, to: move.to, modules: 0 }, made) : editing.make(made))
    onMade(made)
  }

  function stockOf(siteId: string): string | undefined {
    const site = sites.get(siteId)
    return site && t('edit-ui.stock-after-moves', { modules: site.modules })
  }

  return (
    <ActionDialog
      title={move ? t('edit-ui.change-title') : t('edit-ui.add-title')}
      description={weekTitle(week.week)}
      action={move ? t('edit-ui.change-move') : t('edit-ui.add-move')}
      onAction={apply}
      onClose={onClose}
    >
      <FieldGrid>
        {field('from', { options, help: stockOf(texts.from) })}
        {field('to', { options, help: stockOf(texts.to) })}
      </FieldGrid>
      <FieldGrid>{field('modules')}</FieldGrid>
      {field('note')}
    </ActionDialog>
  )
}
