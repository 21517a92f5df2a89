import { msg, type Message } from '../../model/message'
import type { Context } from '../service/context'
import { stockPositionOf } from '../stock/ledger'
import { demandOf, weeksOf } from './current'

/** What this network has and its case does not, above all whatever makes the case plan otherwise. */
export function leftOutOfCase(context: Context, networkId: number): Message[] {
  const { runs, networks, mappings } = context.store
  const { open, broken } = stockPositionOf(context, networkId)
  const { firstWeek } = demandOf(context, networkId)
  const week = weeksOf(context, networkId)?.next
  const run = runs
    .list(networkId)
    .find(({ inputs, outcome }) => outcome?.result && !inputs.whatIf && inputs.options.from === week)
  const { edited, nearRunId, options } = run?.inputs ?? {}
  const ofRun = [
    options?.mostMoved !== undefined && msg('left-out.cap', { cap: options.mostMoved }),
    edited && msg('left-out.edits'),
    !edited && nearRunId !== undefined && msg('left-out.near'),
  ].filter((part) => !!part)
  const ofNetwork = [
    networks.baseMap(networkId) && msg('left-out.base-map'),
    mappings.starting(networkId).length + mappings.changes(networkId).length > 0 && msg('left-out.columns'),
    broken > 0 && msg('left-out.in-repair', { count: broken }),
  ].filter((part) => !!part)
  return [
    open.length > 0 && msg('network.open-orders-counted', { count: open.length }),
    week && firstWeek && week !== firstWeek && msg('left-out.week', { week, firstWeek, typed: week }),
    run && ofRun.length > 0 && msg('left-out.of-run', { name: run.name, parts: ofRun }),
    ofNetwork.length > 0 && msg('left-out.of-network', { parts: ofNetwork }),
  ].filter((warning) => !!warning)
}
