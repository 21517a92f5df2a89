// Random networks under many rules, of which about half cannot all hold.
import { addWeeks, dateOf, dayOf } from '../../src/model/calendar'
import { InputError } from '../../src/model/problems'
import { dice, MONDAY, randomCase } from './networks'

export const refusalOr = (planning) =>
  planning.catch((error) => {
    if (error instanceof InputError) return error
    throw error
  })

export function ruledCase(seed, size = {}) {
  const { whole, chance, pick } = dice(seed + 77)
  const weeks = size.weeks ?? whole(1, 3)
  const trait = pick('ordinary', 'ordinary', 'scarce modules', 'tight limits', 'several depots')
  const { tables, scenarios } = randomCase(seed, trait, { count: 2, periodStarts: [9, 33], ...size, weeks })
  const someDay = () => dateOf(dayOf(MONDAY) + whole(0, 7 * weeks - 1))
  const rules = Array.from({ length: whole(1, tables.hubs.length) }, (_, index) => {
    const [from, to] = [someDay(), someDay()].sort()
    const modules = whole(0, 7)
    const limit = pick(
      { min_modules: modules, max_modules: modules },
      { min_modules: modules },
      { max_modules: whole(0, 3) },
      { max_modules: 0 },
    )
    return { hub_id: pick(...tables.hubs).hub_id, from, to, ...limit, by: 'Ana', note: `rule ${index}` }
  })
  const hubs = tables.hubs.map((hub) =>
    chance(0.1) ? { ...hub, [pick('opens', 'closes')]: addWeeks(MONDAY, whole(-1, weeks - 1)) } : hub,
  )
  const settings = {
    ...tables.settings,
    max_moved_per_week: chance(0.6) ? whole(0, 2 * hubs.length) : undefined,
    no_removals_until: chance(0.35) ? someDay() : undefined,
  }
  return { tables: { ...tables, hubs, rules, settings }, scenarios }
}
