// LockerNYC through its peak, with the peak entered and four weeks frozen: what seeing past the lookahead saves.
import { cpSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { range, sum } from 'd3-array'
import { root } from '../../scripts/toolchain.mjs'
import { loadSource } from '../support/bundle.mjs'
import { hubshift, readJson } from '../support/command.mjs'

const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')
const FREEZE = { from: '2024-12-09', to: '2025-01-05', max_moved_per_week: 0 }
const EVENTS = 'from,to,factor\n2024-12-01,2024-12-31,1.9\n'
const WEEKS = range(17).map((week) => new Date(Date.UTC(2024, 9, 7 + 7 * week)).toISOString().slice(0, 10))
const PLANNED_WEEKS = 13

export default async function ({ scratch }) {
  const folder = join(scratch, 'case')
  cpSync(join(DATA, 'lockernyc'), folder, { recursive: true, dereference: true })
  writeFileSync(join(folder, 'events.csv'), EVENTS)
  const source = await loadSource()
  const rows = []
  for (const seed of [1, 2, 3]) rows.push(await weekByWeek(source, folder, seed))
  return [...rows, roundTrips(folder, join(scratch, 'out'))]
}

/** Each week is planned from the history before it, and pays for the parcels that then came. */
async function weekByWeek(source, folder, seed) {
  const { tables, history } = await source.readCase(folder)
  const plain = source.completeNetwork(tables)
  const frozen = source.completeNetwork({ ...tables, settings: { ...tables.settings, crew_calendar: [FREEZE] } })
  const paths = source.solverPaths(source.findInstallation(join(root, 'build/main')))
  const solving = { gap: 0.001, timeLimitSeconds: Infinity, threads: 1, paths }
  const whole = source.demandHistory(history, plain)
  const real = WEEKS.map((week) => source.realWeekOf(plain, whole, week).demand)
  const pricing = {
    instance: source.evenlyWeighted(plain, { names: ['1'], weeks: real }),
    moveCosts: new source.MoveCosts(plain, true),
    engine: (await source.loadEngine(paths)).engine,
  }
  async function decide(network, week, start, seesLater) {
    const past = source.demandHistory(history, network, Date.parse(week) / 86_400_000)
    const { scenarios } = source.forecast(network, past, { from: week, weeks: 2, seed })
    const seen = seesLater ? scenarios : { ...scenarios, later: undefined }
    return (await source.planWindow(network, seen, start, solving)).best.stocks[0]
  }
  const first = await decide(
    plain,
    '2024-09-30',
    Int32Array.from(plain.sites, (site) => site.modules),
    false,
  )
  async function follow(stockFor) {
    const bills = []
    for (const [at, week] of WEEKS.entries()) {
      const before = Int32Array.from(bills.at(-1)?.stock ?? first)
      bills.push(...source.billsFor(pricing, real[at], [{ before, stock: await stockFor(week, before) }]))
    }
    return { total: sum(bills, (bill) => bill.total), moved: sum(bills, (bill) => bill.moved) }
  }
  const ours = await follow((week, before) => decide(frozen, week, before, true))
  const dropped = await follow((week, before) =>
    week >= FREEZE.from && week <= FREEZE.to ? before : decide(plain, week, before, false),
  )
  const figures = ({ total, moved }) => `${Math.round(total).toLocaleString('en-US')} with ${moved} modules moved`
  return {
    name: `${WEEKS.length} weeks from ${WEEKS[0]}, seed ${seed}`,
    measured: `${figures(ours)}; with the lookahead alone and frozen moves dropped, ${figures(dropped)}`,
    target: 'a lower cost',
    met: ours.total < dropped.total,
  }
}

/** Modules that one plan takes from a hub and brings back before the holding saved has paid for even the first move. */
function roundTrips(folder, out) {
  const early = [0, 4, 6, 8]
    .map((week) => WEEKS[week])
    .flatMap((from) => {
      hubshift(
        'plan',
        folder,
        '--out',
        out,
        '--from',
        from,
        '--weeks',
        PLANNED_WEEKS,
        '--set',
        `crew_calendar=${JSON.stringify([FREEZE])}`,
      )
      const { weeks, input } = readJson(out, 'plan.json')
      return weeks.flatMap(({ week, moves }, at) =>
        moves.flatMap((move) => {
          const isBack = ({ to }) => to === move.from && to !== 'DEPOT'
          const away = weeks.slice(at + 1).findIndex((later) => later.moves.some(isBack)) + 1
          const isEarly = away > 0 && away * input.settings.holding_cost < move.cost / move.modules
          return isEarly ? `${move.from} in the week of ${week}, by the plan of ${from}` : []
        }),
      )
    })
  return {
    name: `modules brought back before their removal has repaid, in four plans of ${PLANNED_WEEKS} weeks`,
    measured: early.join('; ') || 'none',
    target: 'none',
    met: early.length === 0,
  }
}
