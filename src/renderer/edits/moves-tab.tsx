/** The week's moves, why the selected one is wanted, and the buttons that edit them. */
import { Pencil, Plus, Trash2, Undo2 } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import type { Run } from '../../api/runs'
import { describeEdit, isSameMove } from '../../model/edits'
import type { Move, PlanWeek } from '../../model/plan'
import { touches } from '../map/scene'
import { MoveTable } from '../plan/plan-tables'
import { entryOf, type SiteRow } from '../plan/site-rows'
import { Button, counted, formatShare, toastError } from '../ui'
import './edits.css'
import { MoveDialog } from './move-dialog'
import type { Editing } from './use-editing'

interface MovesTabProps {
  readonly run: Run
  readonly week: PlanWeek
  readonly editing: Editing
  readonly sites: ReadonlyMap<string, SiteRow>
  readonly found: readonly SiteRow[]
  readonly selectedId: string | null
  readonly onSelect: (siteId: string) => void
}

type Pair = Pick<Move, 'from' | 'to'>

export function MovesTab({ run, week, editing, sites, found, selectedId, onSelect }: MovesTabProps): ReactNode {
  const { plan, isBusy } = editing
  const [clicked, setClicked] = useState<Pair>()
  const [dialog, setDialog] = useState<{ move?: Move }>()
  const savedWeek = run.plan!.weeks.find((one) => one.week === week.week)!
  // Dropped moves stay in view, with no load, and every move keeps its place, so that a slip is easily put right.
  const moves = useMemo(() => {
    const dropped = (plan.edits ?? [])
      .filter((edit) => edit.week === week.week && edit.modules === 0)
      .map((edit): Move => ({ from: edit.from, to: edit.to, modules: 0, km: 0, cost: 0, edit }))
    const saved = savedWeek.moves
    const places = new Map(saved.map(({ from, to }, place) => [`${from}\n${to}`, place]))
    const placeOf = ({ from, to }: Pair): number => places.get(`${from}\n${to}`) ?? saved.length
    return [...week.moves, ...dropped].sort((a, b) => placeOf(a) - placeOf(b))
  }, [plan, week, savedWeek])
  const candidates = moves.filter((move) => touches(move, selectedId))
  const selected = candidates.find((move) => clicked && isSameMove(move, clicked)) ?? candidates.at(0)
  const isApproved = run.approvedWeeks.some((approved) => approved >= week.week)
  const isLocked = isApproved || editing.failure !== undefined

  function select(move: Pair): void {
    setClicked(move)
    onSelect(sites.get(move.to)!.cell === undefined ? move.from : move.to)
  }
  function setLoad({ from, to }: Move, modules: number): void {
    editing.make({ week: week.week, from, to, modules }).catch(toastError)
  }
  function change(move: Move): void {
    if (!isLocked && move.modules > 0) setDialog({ move })
  }

  const isDropped = selected?.modules === 0
  return (
    <>
      <div className="row">
        <Button size="small" icon={Plus} disabled={isLocked} onClick={() => setDialog({})}>
          Add a move…
        </Button>
        <Button
          size="small"
          icon={Pencil}
          disabled={isLocked || !selected || isDropped}
          onClick={() => change(selected!)}
        >
          Change…
        </Button>
        <Button
          size="small"
          icon={isDropped ? Undo2 : Trash2}
          disabled={isLocked || !selected}
          isBusy={isBusy && !dialog && selected !== undefined}
          onClick={() => setLoad(selected!, isDropped ? selected.edit!.was : 0)}
        >
          {isDropped ? 'Put back' : 'Drop'}
        </Button>
        {isApproved && <span className="muted small">This week is approved.</span>}
      </div>
      <MoveTable {...{ moves, sites, found, selected }} currency={plan.currency} onSelect={select} onOpen={change} />
      {selected && <MoveDetails move={selected} sites={sites} saved={plan === run.plan ? undefined : savedWeek} />}
      {dialog && (
        <MoveDialog
          {...{ week, sites, selectedId, editing }}
          runId={run.runId}
          move={dialog.move}
          onMade={select}
          onClose={() => setDialog(undefined)}
        />
      )}
    </>
  )
}

/** What an edit leaves a hub with. Nothing, for a depot. */
function describeOutcome({ id, name, modules, outlook }: SiteRow, saved?: PlanWeek): string | undefined {
  if (!outlook) return undefined
  const [now, was] = [outlook.risk, saved && entryOf(saved.hubs, id)?.overflow_risk].map(
    (risk) => risk !== undefined && formatShare(risk),
  )
  const change = was && was !== now ? ` (was ${was})` : ''
  return `${name} then has ${counted(modules, 'module')}, and overflows on ${now} of days${change}.`
}

/** `saved` is the week as it was before edits that are not saved. */
function MoveDetails(props: { move: Move; sites: ReadonlyMap<string, SiteRow>; saved?: PlanWeek }): ReactNode {
  const { move, sites, saved } = props
  const { from, to, modules, edit, reason } = move
  return (
    <section className="move-details" aria-label="Selected move" tabIndex={0}>
      <h3>
        {counted(modules || edit!.was, 'module')} from {sites.get(from)!.name} to {sites.get(to)!.name}
      </h3>
      {edit && <p>{describeEdit({ ...edit, modules })}</p>}
      {edit && !reason && <p>{[from, to].flatMap((id) => describeOutcome(sites.get(id)!, saved) ?? []).join(' ')}</p>}
      {reason && <p>{reason}</p>}
      {!reason && saved && modules > 0 && <p className="muted">Its reason is worked out when you save the edits.</p>}
    </section>
  )
}
