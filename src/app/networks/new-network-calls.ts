import type { Answer, CheckedRequest } from '../../api/contract'
import type { NewNetwork } from '../../api/networks'
import { settingsFromAnswers } from '../../model/network-answers'
import { NO_TABLES } from '../../model/tables'
import { withBlocks, type BlockEvent } from '../imports/demand-imports'
import { hubListOf, pendingOf } from '../imports/pending'
import { perWorkspace, type Context } from '../service/context'
import { badField } from '../service/failures'
import { addNetwork } from './add-network'

/** So that a second click waits for the first, and makes no second city. */
const generating = perWorkspace((): { sample?: Promise<NewNetwork> } => ({}))

async function addSample(context: Context): Promise<NewNetwork> {
  const blocks: BlockEvent[] = []
  const label = { kind: 'sample', label: 'Building the sample city' } as const
  const city = await context.jobs.run(label, 'sample', null, { onEvent: (block) => blocks.push(block) })
  return addNetwork(context, { ...city, demand: withBlocks(city.demand, blocks), isSample: true })
}

export function openSample(context: Context): NewNetwork | Promise<NewNetwork> {
  const sample = context.store.networks.list().find(({ isSample }) => isSample)
  if (sample) return { networkId: sample.id, warnings: [] }
  const state = generating(context)
  return (state.sample ??= addSample(context).finally(() => (state.sample = undefined)))
}

export function explainAnswers(context: Context, request: CheckedRequest<'explainAnswers'>): Answer<'explainAnswers'> {
  return settingsFromAnswers(request.answers, hubListOf(context, request.hubsPreview).hubs)
}

export function createNetwork(context: Context, request: CheckedRequest<'createNetwork'>): Promise<NewNetwork> {
  const { name, answers, hubsPreview, historyPreview } = request
  const { hubs, file, toSave } = hubListOf(context, hubsPreview)
  const history = historyPreview === undefined ? undefined : pendingOf(context, historyPreview)
  if (history && !history.demand) throw badField('historyPreview', `${history.file} is not a carrier export.`)
  let depot_id = 'DEPOT'
  for (let number = 2; hubs.some(({ hub_id }) => hub_id === depot_id); number++) depot_id = `DEPOT ${number}`
  const depot = { ...answers.depot, depot_id, name: answers.depot.name || 'Depot' }
  return addNetwork(context, {
    name,
    tables: { ...NO_TABLES, settings: settingsFromAnswers(answers, hubs).settings, hubs, depots: [depot] },
    hubsFile: file,
    demand: history?.demand ? [history.demand] : [],
    mappings: history ? [toSave, history.toSave] : [toSave],
    warnings: [],
  })
}
