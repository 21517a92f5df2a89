import type { CheckedRequest } from '../../api/contract'
import type { Findings } from '../../api/findings'
import { unopenedSites } from '../../model/unopened-sites'
import { demandOf, recordOf } from '../networks/current'
import { editTables, hubIn } from '../networks/save-tables'
import type { Context } from '../service/context'
import { startingTables } from '../stock/ledger'
import { resultOf } from './demand-results'

export async function getFindings(
  context: Context,
  { networkId }: CheckedRequest<'getFindings'>,
): Promise<Findings | null> {
  if (demandOf(context, recordOf(context, networkId).id).kind !== 'history') return null
  const { unusedHubs, ...findings } = await resultOf(context, networkId, 'findings')!
  return { ...findings, unopenedSites: unopenedSites(startingTables(context, networkId), unusedHubs) }
}

/** The ids of the sites that are not open yet. It waits for a job only if a site could be one. */
export async function unopenedSitesOf(context: Context, networkId: number): Promise<readonly string[]> {
  const tables = startingTables(context, networkId)
  const ids = tables.hubs.map(({ hub_id }) => hub_id)
  if (unopenedSites(tables, ids).length === 0) return []
  return (await getFindings(context, { networkId }))?.unopenedSites ?? []
}

export function answerSilences(context: Context, request: CheckedRequest<'answerSilences'>): void {
  const { networkId, was } = request
  editTables(context, networkId, (tables) => {
    const answers = new Map(tables.settings.silences?.map((answer) => [`${answer.from} ${answer.hub_id}`, answer]))
    for (const { hubId, from } of request.silences) {
      if (was) answers.set(`${from} ${hubId}`, { hub_id: hubIn(tables, hubId).hub_id, from, was })
      else answers.delete(`${from} ${hubId}`)
    }
    return { settings: { ...tables.settings, silences: answers.size > 0 ? [...answers.values()] : undefined } }
  })
}

export function answerFullHubs(context: Context, { networkId, hubIds, was }: CheckedRequest<'answerFullHubs'>): void {
  editTables(context, networkId, (tables) => {
    const answers = new Map(tables.settings.full_hubs?.map((answer) => [answer.hub_id, answer]))
    for (const hubId of hubIds) {
      if (was) answers.set(hubId, { hub_id: hubIn(tables, hubId).hub_id, was })
      else answers.delete(hubId)
    }
    return { settings: { ...tables.settings, full_hubs: answers.size > 0 ? [...answers.values()] : undefined } }
  })
}

export function openSites(context: Context, { networkId, firstDay, sites }: CheckedRequest<'openSites'>): void {
  editTables(context, networkId, (tables) => {
    const likes = new Map(sites.map(({ hubId, like }) => [hubIn(tables, hubId), like]))
    const hubs = tables.hubs.map((hub) => (likes.has(hub) ? { ...hub, opens: firstDay, like: likes.get(hub) } : hub))
    return { hubs }
  })
}
