import type { Stock, Transfer } from '../window'

/** Orders moves by sender, but holds back each one whose sender must first receive the modules that it passes on. */
export function inExecutableOrder(transfers: readonly Transfer[], before: Stock): Transfer[] {
  const stock = before.slice()
  const ordered: Transfer[] = []
  let waiting = [...transfers].sort((a, b) => a.from - b.from || a.to - b.to)
  while (waiting.length > 0) {
    const later: Transfer[] = []
    for (const transfer of waiting) {
      if (stock[transfer.from] < transfer.modules) {
        later.push(transfer)
        continue
      }
      stock[transfer.from] -= transfer.modules
      stock[transfer.to] += transfer.modules
      ordered.push(transfer)
    }
    if (later.length === waiting.length) throw new Error('The moves go round in a circle')
    waiting = later
  }
  return ordered
}
