/** Cost against risk and against moves, worked out from a run's own inputs, and planning at a point of either. */
import { version } from '../../../package.json'
import type { Answer, CheckedRequest } from '../../api/contract'
import type { Download } from '../../api/session'
import { msg } from '../../model/message'
import { inParcelPrices } from '../../model/parcel-prices'
import { ownPrice, repriced, type MovesPoint, type TradeOff, type TradeOffQuestion } from '../../model/trade-offs'
import { networkFrom, networkOf, recordOf, tablesOf } from '../networks/current'
import { saveTables } from '../networks/save-tables'
import { launchRun, startPlanAtOnce } from '../runs/planning-calls'
import { runOf } from '../runs/run-calls'
import { caseOfRun } from '../runs/run-case'
import { namedByMoves } from '../runs/run-names'
import type { SavedRun } from '../runs/staleness'
import { write, type Context } from '../service/context'
import { conflict, found } from '../service/failures'
import { offerStudy } from '../studies/offer-study'

async function workOut(context: Context, runId: number, question: TradeOffQuestion): Promise<TradeOff> {
  const { jobs, store } = context
  const run = runOf(context, runId)
  const { networkId } = run
  if (jobs.list().some((job) => job.kind === question.kind && job.runId === runId)) {
    throw conflict(msg('run.trade-off.running'))
  }
  // The price that is found goes into the settings, so it must meet its target in plans that lack this run's own cap.
  const uncapped = { ...run, inputs: { ...run.inputs, options: { ...run.inputs.options, mostMoved: undefined } } }
  const { source, options, parts } = caseOfRun(context, question.kind === 'risk-target' ? uncapped : run)
  const { tradeOff, plans } = await jobs.run(
    { kind: question.kind, label: msg(`run.job.${question.kind}`), networkId, runId },
    'tradeOff',
    { source, options, question, networkName: recordOf(context, networkId).name },
    { parts: parts(), onEvent: (progress, { advance }) => advance(progress.done / progress.total, progress) },
  )
  write(context, networkId, () => store.tradeOffs.save(runOf(context, runId).id, tradeOff, plans))
  return tradeOff
}

export function findRiskTarget(context: Context, request: CheckedRequest<'findRiskTarget'>): Promise<TradeOff> {
  return workOut(context, request.runId, { kind: 'risk-target', target: request.target })
}

export function chartFewerMoves(context: Context, { runId }: CheckedRequest<'chartFewerMoves'>): Promise<TradeOff> {
  return workOut(context, runId, { kind: 'fewer-moves' })
}

export function getTradeOff(context: Context, { runId, kind }: CheckedRequest<'getTradeOff'>): TradeOff | null {
  return context.store.tradeOffs.get(runOf(context, runId).id, kind)
}

function requiredTradeOff(context: Context, request: CheckedRequest<'getTradeOff'>): TradeOff {
  const tradeOff = getTradeOff(context, request)
  if (!tradeOff) throw conflict(msg('run.trade-off.missing'))
  return tradeOff
}

export function planTradeOff(context: Context, request: CheckedRequest<'planTradeOff'>): Answer<'planTradeOff'> {
  const run = runOf(context, request.runId)
  const tradeOff = requiredTradeOff(context, request)
  if (tradeOff.study === 'fewer-moves') {
    return planCapped(context, run, found(tradeOff.points.at(request.point), msg('missing.point')), request.point)
  }
  if (run.inputs.whatIf) {
    throw conflict(msg('run.trade-off.of-what-if'))
  }
  const { price } = found(tradeOff.points.at(request.point), msg('missing.point'))
  const { options } = run.inputs
  // One transaction, so that a plan which cannot start leaves the price as it was.
  return write(context, run.networkId, () => {
    takePrice(context, run.networkId, price)
    return startPlanAtOnce(context, { ...options, mostMoved: null, networkId: run.networkId })
  })
}

function takePrice(context: Context, networkId: number, price: number): void {
  const { hubs, settings } = tablesOf(context, networkId)
  const network = networkOf(context, networkId)
  const own = ownPrice(network.hubs)
  if (price === own) return
  const isSettingUsed = hubs.some((hub) => hub.consignment_cost === undefined)
  const consignment_cost = isSettingUsed ? repriced(network.settings.consignment_cost, own, price) : price
  saveTables(context, networkId, {
    settings: { ...settings, consignment_cost },
    hubs: hubs.map((hub) =>
      hub.consignment_cost === undefined
        ? hub
        : { ...hub, consignment_cost: repriced(hub.consignment_cost, own, price) },
    ),
  })
}

/** The charted first week is kept as it is, and any later ones are planned under its cap. */
function planCapped(context: Context, run: SavedRun, { cap, moved }: MovesPoint, point: number): { runId: number } {
  const { runs, tradeOffs } = context.store
  const options = { ...run.inputs.options, mostMoved: cap ?? run.inputs.options.mostMoved }
  const naming = namedByMoves(run, moved)
  const unedited = { nearRunId: undefined, edited: undefined, editedFrom: undefined, droppedEdits: undefined }
  const draft = { ...run, name: naming.name, inputs: { ...run.inputs, ...unedited, version, options, naming } }
  const resume = tradeOffs.plans(run.id, 'fewer-moves')[point]
  return launchRun(context, draft, runs.startingStock(run.id), { resume })
}

export function exportTradeOff(context: Context, request: CheckedRequest<'exportTradeOff'>): Promise<Download> {
  const { networkId, tables } = runOf(context, request.runId)
  const tradeOff = requiredTradeOff(context, request)
  const onScreen = inParcelPrices(tradeOff, networkFrom(context, tables).settings)
  return offerStudy(context, networkId, tradeOff, request.formats, onScreen)
}
