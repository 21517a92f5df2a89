import { sum } from '../../model/statistics'
import type { ChangeEffect } from '../recourse/changes'
import { addInto } from '../recourse/evaluate'
import type { PricedChange, Instance, Stock, StockChange, WindowWeek } from '../window'
import { scenarioRanges, type RecourseStore } from './recourse-store'

/** Cells do not share recourse, so each change is split by cell, and each cell prices its parts together. */
export async function priceStockChanges(
  { cells, probabilities }: Instance,
  store: RecourseStore,
  { week, stock, changes }: { week: WindowWeek; stock: Stock; changes: readonly StockChange[] },
): Promise<PricedChange[]> {
  const [blocks] = await store.blocksFor([week])
  const trials = store.trialsAt(blocks, stock)
  const recourse = sum((await store.evaluate(trials)).map(({ cost }) => cost))
  const places = new Map(cells.flatMap(({ hubs }, cell) => hubs.map((hub, site) => [hub, { cell, site }])))

  const partsByCell = new Map<number, Map<string, StockChange>>()
  const partsOf = changes.map((change) => {
    const atHubs = change.flatMap(({ site, modules }) => (places.has(site) ? { ...places.get(site)!, modules } : []))
    const parts = new Map<number, StockChange>()
    for (const cell of new Set(atHubs.map((hub) => hub.cell))) {
      const part = atHubs.filter((hub) => hub.cell === cell)
      const known = partsByCell.get(cell) ?? new Map<string, StockChange>()
      const key = JSON.stringify(part)
      partsByCell.set(cell, known.set(key, known.get(key) ?? part))
      parts.set(cell, known.get(key)!)
    }
    return parts
  })

  const ranges = scenarioRanges(probabilities.length, partsByCell.size)
  const tasks = [...partsByCell].flatMap(([cell, parts]) =>
    ranges.map((range) => ({
      key: blocks[cell].key,
      index: blocks[cell].base.index,
      trial: { stock: trials[cell].stock, changes: [...parts.values()], ...range },
    })),
  )
  const effects = new Map<StockChange, ChangeEffect>()
  for (const [task, output] of (await store.pool.run('priceChanges', tasks)).entries()) {
    tasks[task].trial.changes.forEach((part, at) => effects.set(part, addEffect(output[at], effects.get(part))))
  }

  return changes.map((change, at) => ({
    recourse: recourse + sum([...partsOf[at].values()].map((part) => effects.get(part)!.extraCost)),
    overflowDays: change.map(({ site }) => {
      const place = places.get(site)
      if (!place) return 0
      const part = partsOf[at].get(place.cell)!
      return effects.get(part)!.overflowDays[part.findIndex((hub) => hub.site === place.site)]
    }),
  }))
}

function addEffect(total: ChangeEffect, part?: ChangeEffect): ChangeEffect {
  if (!part) return total
  total.extraCost += part.extraCost
  addInto(total.overflowDays, part.overflowDays)
  return total
}
