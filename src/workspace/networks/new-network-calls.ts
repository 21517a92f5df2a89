import type { Answer, CheckedRequest } from '../../api/contract'
import type { NewNetwork } from '../../api/networks'
import { adviceOnCountry, knownCountries, suggestCountry } from '../../demand/countries'
import { withBlocks, type BlockEvent } from '../../jobs/cases/demand-imports'
import { msg } from '../../model/message'
import { tablesFromAnswers } from '../../model/network-answers'
import { hubListOf, pendingOf } from '../imports/pending'
import { perWorkspace, type Context } from '../service/context'
import { badField } from '../service/failures'
import { addNetwork } from './add-network'
import { tablesOf } from './current'

/** So that a second click waits for the first, and makes no second city. */
const generating = perWorkspace((): { sample?: Promise<NewNetwork> } => ({}))

async function addSample(context: Context): Promise<NewNetwork> {
  const blocks: BlockEvent[] = []
  const label = { kind: 'sample', label: msg('network.building-sample') } as const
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
  const { tables, explanations } = tablesFromAnswers(request.answers, hubListOf(context, request.hubsPreview).hubs)
  return { settings: tables.settings, explanations }
}

export async function listCountries(
  context: Context,
  { networkId, hubsPreview }: CheckedRequest<'listCountries'>,
): Promise<Answer<'listCountries'>> {
  const previewed = hubsPreview === undefined ? [] : hubListOf(context, hubsPreview).hubs
  const hubs = networkId === undefined ? previewed : tablesOf(context, networkId).hubs
  return { countries: await knownCountries(), suggested: (await suggestCountry(hubs)) ?? null }
}

export async function createNetwork(context: Context, request: CheckedRequest<'createNetwork'>): Promise<NewNetwork> {
  const { name, answers, hubsPreview, historyPreview } = request
  const { hubs, file, toSave } = hubListOf(context, hubsPreview)
  const history = historyPreview === undefined ? undefined : pendingOf(context, historyPreview)
  if (history && !history.demand) throw badField('historyPreview', msg('network.not-history', { file: history.file }))
  const advice = await adviceOnCountry(answers.country)
  if (advice) throw badField('answers.country', msg('request.enter', { accepted: advice }))
  return addNetwork(context, {
    name,
    tables: tablesFromAnswers(answers, hubs).tables,
    hubsFile: file,
    demand: history?.demand ? [history.demand] : [],
    mappings: history ? [toSave, history.toSave] : [toSave],
    warnings: [],
  })
}
