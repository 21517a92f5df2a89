// How far a plan from history depends on its seed, and what steadiness costs in time.
// Parts: the sizes A and C; `time`, against the released version; and `regret`, which takes longest.
import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/toolchain.mjs'
import { hubshift, readJson } from '../support/command.mjs'
import { median } from '../support/figures.mjs'
import { buildReleased, RELEASED } from '../support/released.mjs'

const SEEDS = [1, 2, 3, 4, 5]
/** The seeds of the cities' histories. The method was chosen on others. */
const CITIES = [11, 12]
/** The large sample that the plans are judged on. No plan has its seed. */
const REFEREE = ['--set', 'scenario_count=2000', '--seed', 999, '--no-rules-cost']

export default async function ({ scratch, parts = ['A', 'C', 'time', 'regret'] }) {
  const checkouts = parts.includes('time') ? [root, buildReleased(scratch)] : [root]
  const plan = (checkout, folder, ...flags) => {
    const out = join(scratch, 'out')
    const started = performance.now()
    const args = [join(checkout, 'bin/hubshift.js'), 'plan', folder, '--out', out, ...flags.map(String)]
    execFileSync(process.execPath, args, { stdio: 'pipe' })
    return { ...readJson(out, 'plan.json'), seconds: (performance.now() - started) / 1000 }
  }
  const rows = []
  function note(...more) {
    rows.push(...more)
    for (const { name, measured } of more) console.error(`${name}: ${measured}`)
  }
  for (const size of ['A', 'C'].filter((part) => parts.includes(part))) {
    for (const city of CITIES) {
      const [name, folder] = [`${size}, city ${city}`, writeCity(scratch, size, city)]
      // In turn, so that both versions meet the same load on the machine.
      const pairs = SEEDS.map((seed) => checkouts.map((checkout) => plan(checkout, folder, '--seed', seed)))
      const [listed, before] = [0, 1].map((at) => pairs.map((pair) => pair[at]))
      const other = withHubsShuffled(folder)
      const shuffled = SEEDS.map((seed) => plan(root, other, '--seed', seed))
      note(...steadiness(name, listed), ...steadiness(`${name}, shuffled`, shuffled))
      if (parts.includes('time')) note(time(name, listed, before))
      if (parts.includes('regret')) {
        note(...regrets(name, { listed, shuffled }, (...flags) => plan(root, folder, ...REFEREE, ...flags)))
      }
    }
  }
  return rows
}

/** Without the setting `country`, which the released version would refuse. The city lies in the ocean, so it has none. */
function writeCity(scratch, size, seed) {
  const folder = join(scratch, `${size}-${seed}`)
  hubshift('example', folder, '--size', size, '--weeks', 0, '--history-weeks', 60, '--seed', seed)
  writeFileSync(
    join(folder, 'settings.json'),
    JSON.stringify({ ...readJson(folder, 'settings.json'), country: undefined }),
  )
  return folder
}

function withHubsShuffled(folder) {
  const copy = `${folder}-shuffled`
  cpSync(folder, copy, { recursive: true })
  const [heading, ...hubs] = readFileSync(join(copy, 'hubs.csv'), 'utf8').trimEnd().split(/\r?\n/)
  const order = hubs.map((_, at) => at).toSorted((a, b) => ((a * Math.SQRT2) % 1) - ((b * Math.SQRT2) % 1))
  writeFileSync(join(copy, 'hubs.csv'), `${[heading, ...order.map((at) => hubs[at])].join('\n')}\n`)
  return copy
}

const percent = (share, decimals = 1) => `${(100 * share).toFixed(decimals)}%`
const spreadOf = (values) => Math.max(...values) / Math.min(...values) - 1
const stockOf = ({ weeks: [{ hubs, modules }] }) =>
  Object.keys(hubs)
    .toSorted()
    .map((id) => `${id}=${modules[id]}`)

function steadiness(name, plans) {
  const spreads = [plans.map((plan) => plan.total_cost), plans.map((plan) => plan.validation.cost.mean)].map(spreadOf)
  const stocks = plans.map(stockOf)
  const hubs = stocks[0].length
  const differing = (some) => some[0].filter((held, hub) => some.some((stock) => stock[hub] !== held)).length
  const worstPair = Math.max(...stocks.flatMap((a) => stocks.map((b) => differing([a, b]))))
  const warned = plans.filter(({ validation }) => validation.costs_more).length
  return [
    {
      name: `${name}: spread of total_cost, and of the headline`,
      measured: `${spreads.map((spread) => percent(spread)).join(', ')}; ${warned} warned that fresh scenarios cost more`,
      target: 'at most 2%; none',
      met: Math.max(...spreads) <= 0.02 && warned === 0,
    },
    {
      name: `${name}: hubs at which two seeds' stocks differ`,
      measured: `at most ${worstPair} of ${hubs} (${percent(worstPair / hubs)}); ${differing(stocks)} over all five`,
      target: 'at most 10%',
      met: worstPair <= 0.1 * hubs,
    },
  ]
}

function time(name, plans, before) {
  const [now, then] = [plans, before].map((runs) => median(runs.map(({ seconds }) => seconds)))
  return {
    name: `${name}: whole command, ${plans[0].scenarios} scenarios`,
    measured: `${now.toFixed(1)} s, against ${then.toFixed(1)} s at ${RELEASED}: ${(now / then).toFixed(2)}×`,
    target: 'at most 1.5×',
    met: now <= 1.5 * then,
  }
}

/**
 * Each first week is pinned, and its window priced on the large sample, against the best window for that sample. The rest
 * of a pinned window is solved to a wider gap, which can only count against it.
 */
function regrets(name, plansByOrder, planOnReferee) {
  const [best] = planOnReferee().weeks
  const costs = new Map()
  const costOf = (plan) => {
    const pins = stockOf(plan).flatMap((pin) => ['--pin', `${pin}@${best.week}..${best.week}`])
    if (!costs.has(pins.join())) costs.set(pins.join(), planOnReferee(...pins, '--gap', 0.002).weeks[0].window.cost)
    return costs.get(pins.join())
  }
  return Object.entries(plansByOrder).map(([order, plans]) => {
    const worst = Math.max(...plans.map(costOf)) / best.window.cost - 1
    return {
      name: `${name}, ${order}: first week against the plan for 2,000 scenarios`,
      measured: `at most ${percent(worst, 2)} dearer`,
      target: 'at most 0.5%',
      met: worst <= 0.005,
    }
  })
}
