import type { Answer, CheckedRequest } from '../../api/contract'
import { ApiError } from '../../api/errors'
import type { WhatIfDetails, WhatIfSummary } from '../../api/what-ifs'
import { localToday, type Week } from '../../model/calendar'
import { msg } from '../../model/message'
import { signedToday } from '../../model/signature'
import { digestOf } from '../../planning/digest'
import type { NewEntry } from '../../store/ledger'
import type { StoredWhatIf } from '../../store/what-ifs'
import { t } from '../../text/say'
import { unopenedSitesOf } from '../demand/finding-calls'
import { nextWeekOf, recordOf } from '../networks/current'
import { saveTables } from '../networks/save-tables'
import { stalenessJudge, type SavedRun } from '../runs/staleness'
import { write, type Context } from '../service/context'
import { firstFree } from '../service/free-name'
import { differences, addEntries, stockPositionOf, plannerName, startingDigest } from '../stock/ledger'
import { overlayOf, refuseAdopted, whatIfOf, wholeOverlayOf } from './overlay'

function summaryOf({ id, whatIf, adoption }: StoredWhatIf, runs: readonly SavedRun[]): WhatIfSummary {
  const run = runs.find(({ inputs, outcome }) => inputs.whatIf?.whatIfId === id && outcome?.result)
  return { ...whatIf, whatIfId: id, adoption, runId: run?.id ?? null }
}

export function listWhatIfs(context: Context, { networkId }: CheckedRequest<'listWhatIfs'>): WhatIfSummary[] {
  const runs = context.store.runs.list(recordOf(context, networkId).id)
  return context.store.whatIfs.list(networkId).map((stored) => summaryOf(stored, runs))
}

export async function getWhatIf(context: Context, { whatIfId }: CheckedRequest<'getWhatIf'>): Promise<WhatIfDetails> {
  const unopened = await unopenedSitesOf(context, whatIfOf(context, whatIfId).networkId)
  const stored = whatIfOf(context, whatIfId)
  const { networkId, whatIf, adoption } = stored
  const runs = context.store.runs.list(networkId)
  const firstWeek = nextWeekOf(context, networkId)
  return {
    ...summaryOf(stored, runs),
    firstWeek,
    outcomes:
      adoption?.changes.map((text) => ({ text, isMade: true })) ??
      overlayOf(context, networkId, whatIf, unopened).outcomes,
    preview: previewOf(context, stored),
    pair: pairOf(context, stored, runs, firstWeek),
  }
}

function previewOf(context: Context, { networkId, whatIf }: StoredWhatIf): string {
  const tables = context.store.networks.digests(networkId)
  return digestOf([whatIf.changes, tables, startingDigest(context, networkId), nextWeekOf(context, networkId)])
}

/** The options are those of the latest real plan that is still fresh, or else of such a plan of the what-if. */
function pairOf(
  context: Context,
  { id, networkId }: StoredWhatIf,
  runs: readonly SavedRun[],
  from: Week,
): WhatIfDetails['pair'] {
  const stalenessOf = stalenessJudge(context, networkId)
  const fresh = runs.filter(
    (run) => run.status === 'done' && run.inputs.options.from === from && isAsSolved(run) && !stalenessOf(run),
  )
  const own = fresh.filter(({ inputs }) => inputs.whatIf?.whatIfId === id)
  const real = fresh.find(({ inputs }) => !inputs.whatIf)
  const options = (real ?? own.at(0))?.inputs.options ?? null
  const twin = own.find(({ inputs }) => digestOf(inputs.options) === digestOf(options))
  return { options, realRunId: real?.id ?? null, whatIfRunId: twin?.id ?? null }
}

/** Not edited by hand or picked from a chart, since those differences would be taken for effects of the what-if. */
function isAsSolved({ inputs }: SavedRun): boolean {
  return inputs.edited === undefined && inputs.options.mostMoved === undefined
}

export async function tryChanges(
  context: Context,
  { networkId, changes }: CheckedRequest<'tryChanges'>,
): Promise<Answer<'tryChanges'>> {
  return overlayOf(context, networkId, { name: '', changes }, await unopenedSitesOf(context, networkId)).outcomes
}

export function addWhatIf(context: Context, request: CheckedRequest<'addWhatIf'>): Answer<'addWhatIf'> {
  const { networkId, name, changes } = request
  const whatIf = { name, changes, ...signedToday(plannerName(context)), ...request.signature }
  const { id } = recordOf(context, networkId)
  return { whatIfId: write(context, id, () => context.store.whatIfs.add(id, whatIf)) }
}

export function updateWhatIf(context: Context, request: CheckedRequest<'updateWhatIf'>): void {
  const { whatIfId, name, changes } = request
  const stored = whatIfOf(context, whatIfId)
  refuseAdopted(stored)
  const whatIf = { name, changes, ...signedToday(plannerName(context)), ...request.signature }
  write(context, stored.networkId, () => context.store.whatIfs.update(whatIfId, whatIf))
}

export function duplicateWhatIf(
  context: Context,
  { whatIfId }: CheckedRequest<'duplicateWhatIf'>,
): Answer<'duplicateWhatIf'> {
  const { networkId, whatIf } = whatIfOf(context, whatIfId)
  const taken = new Set(context.store.whatIfs.list(networkId).map((other) => other.whatIf.name))
  const stem = whatIf.name.replace(/ \(\d+\)$/, '').slice(0, 190)
  const isTaken = (name: string): boolean => taken.has(name)
  const name = firstFree((copy) => stem + copy, isTaken, 2)
  return addWhatIf(context, { networkId, name, changes: whatIf.changes, signature: { note: whatIf.note } })
}

export function deleteWhatIf(context: Context, { whatIfId }: CheckedRequest<'deleteWhatIf'>): void {
  write(context, whatIfOf(context, whatIfId).networkId, () => context.store.whatIfs.delete(whatIfId))
}

export async function adoptWhatIf(context: Context, request: CheckedRequest<'adoptWhatIf'>): Promise<void> {
  const unopened = await unopenedSitesOf(context, whatIfOf(context, request.whatIfId).networkId)
  const stored = whatIfOf(context, request.whatIfId)
  const { id, networkId } = stored
  const signed = { by: plannerName(context) || undefined, ...request.signature, date: localToday() }
  write(context, networkId, () => {
    const whatIf = { ...stored.whatIf, by: signed.by, date: signed.date }
    const { tables, stock, outcomes } = wholeOverlayOf(context, { ...stored, whatIf }, unopened)
    if (request.preview !== previewOf(context, stored)) throw new ApiError('stale', msg('workspace.what-if.stale'))
    const { expected } = stockPositionOf(context, networkId)
    const note = t('workspace.what-if.adopted-note', { name: whatIf.name })
    const entries = differences(stock, expected)
      .filter(({ change }) => change !== 0)
      .map((entry): NewEntry => ({ ...entry, kind: entry.change > 0 ? 'bought' : 'scrapped', note }))
    saveTables(context, networkId, tables)
    addEntries(context, networkId, ...entries)
    context.store.whatIfs.markAdopted(id, { ...signed, changes: outcomes.map(({ text }) => text) })
  })
}
