/** The base tables of a network with doors, where a hub's overflow is not one line in its stock but the highest of several. */
import { layOut, mostSentM3, nearestPrice, type BaseTables } from './base-tables'
import type { CellWeek } from './cell-week'
import { Slot } from './slot'
import { emptySlotIndex, MAX_NEED, rowBytes, type SlotIndex } from './slot-index'

/**
 * table(S) = nearest price·E[max(0, overflow(S))] + (consignment price − nearest price)·E[max(0, overflow(S) − most sent)]
 * The overflow is convex in S, and so is this.
 */
export function tabulateDoors(cellWeek: CellWeek): BaseTables {
  const { graph, probabilities, groups } = cellWeek
  const { top, index } = survey(cellWeek)
  const layout = layOut(top)
  const cost = new Float64Array(layout.start[graph.nodeCount])
  const slot = new Slot(cellWeek)
  probabilities.forEach((weight, scenario) => {
    for (let period = 0; period < groups.length; period++) {
      slot.moveTo(scenario, period)
      for (let hub = 0; hub < graph.nodeCount; hub++) {
        const doors = slot.doorsAt(hub)
        if (doors.overflowM3(0) <= 0) continue
        const mostSent = mostSentM3(graph, hub, slot.courierHoursAt(hub))
        for (let level = 0; level <= top[hub]; level++) {
          const overflow = doors.overflowM3(level)
          if (overflow <= 0) break
          const sent = Math.min(overflow, mostSent)
          cost[layout.start[hub] + level] +=
            weight * (nearestPrice(graph, hub) * sent + graph.consignmentPrice[hub] * (overflow - sent))
        }
      }
    }
  })
  return { ...layout, cost, index }
}

/** A cut also credits a hub's spare room, so its table must reach to where that too has become linear. */
function survey(cellWeek: CellWeek): { top: Int32Array; index: SlotIndex } {
  const { graph, probabilities, groups, most } = cellWeek
  const index = emptySlotIndex(probabilities.length * groups.length, graph.nodeCount)
  const reach = new Float64Array(graph.nodeCount)
  const slot = new Slot(cellWeek)
  for (let at = 0; at < index.riderM3.length; at++) {
    slot.moveTo(Math.floor(at / groups.length), at % groups.length)
    slot.readSlack()
    index.riderM3[at] = slot.riderM3
    for (let hub = 0; hub < graph.nodeCount; hub++) {
      const doors = slot.doorsAt(hub)
      const used = doors.modulesUsed()
      reach[hub] = Math.max(reach[hub], used, doors.linearFrom())
      const need = used > 0 ? Math.floor(used) + 1 : 0
      index.needs[at * rowBytes(graph.nodeCount) + hub] =
        need < MAX_NEED && doors.overflowM3(need) <= 0 ? need : MAX_NEED
    }
  }
  return { top: most.map((modules, hub) => Math.min(modules, Math.ceil(reach[hub]))), index }
}
