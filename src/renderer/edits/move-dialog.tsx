import { useEffect, useMemo, type ReactNode } from 'react'
import { moveChange } from '../../api/edits'
import { isSameMove } from '../../model/edits'
import type { PlanWeek } from '../../model/plan'
import { kinds } from '../../model/settings'
import { call } from '../api/client'
import { siteChoices } from '../data/site-choices'
import type { SiteRow } from '../plan/site-rows'
import { ActionDialog, capitalise, counted, FieldGrid, formatWeek, useForm, type FieldSpec } from '../ui'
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
  from: { label: 'From' },
  to: { label: 'To' },
  modules: { label: 'Load', unit: 'modules' },
  note: {
    label: 'Why (optional)',
    placeholder: 'Such as Street dug up',
    help: 'The crew reads this on the work order.',
  },
} satisfies Record<string, FieldSpec>

const schema = moveChange
  .omit({ week: true })
  .extend({ modules: kinds.wholeFrom(1, 100_000) })
  .refine(({ from, to }) => from !== to, { path: ['to'], error: 'another site than the sender' })

export function MoveDialog({
  runId,
  week,
  sites,
  move,
  selectedId,
  editing,
  onMade,
  onClose,
}: MoveDialogProps): ReactNode {
  const options = useMemo(() => [{ value: '', label: 'Choose…' }, ...siteChoices([...sites.values()])], [sites])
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

  function holding(siteId: string): string | undefined {
    const site = sites.get(siteId)
    return site && `Has ${counted(site.modules, 'module')} after this week’s moves as they stand.`
  }

  return (
    <ActionDialog
      title={move ? 'Change this move' : 'Add a move'}
      description={capitalise(formatWeek(week.week))}
      action={move ? 'Change move' : 'Add move'}
      onAction={apply}
      onClose={onClose}
    >
      <FieldGrid>
        {field('from', { options, help: holding(texts.from) })}
        {field('to', { options, help: holding(texts.to) })}
      </FieldGrid>
      <FieldGrid>{field('modules')}</FieldGrid>
      {field('note')}
    </ActionDialog>
  )
}
