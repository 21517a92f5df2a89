// LockerNYC through its peak, with the peak entered and four weeks frozen: what seeing past the lookahead saves.
import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { stringify } from 'csv-stringify/sync'
import { range, sum } from 'd3-array'
import { root } from '../../scripts/toolchain.mjs'
import { loadSource } from '../support/bundle.mjs'
import { hubshift, readJson } from '../support/command.mjs'
import { buildReleased, RELEASED } from '../support/released.mjs'

const DATA = process.env.HUBSHIFT_DATA ?? join(root, '../shared/data')
const FREEZE = { from: '2024-12-09', to: '2025-01-05', max_moved_per_week: 0 }
const EVENTS = 'from,to,factor\n2024-12-01,2024-12-31,1.9\n'
const WEEKS = range(17).map((week) => new Date(Date.UTC(2024, 9, 7 + 7 * week)).toISOString().slice(0, 10))
const PLANNED_WEEKS = 13

export default async function ({ scratch }) {
  const folder = join(scratch, 'case')
  cpSync(join(DATA, 'lockernyc'), folder, { recursive: true, dereference: true })
  writeFileSync(join(folder, 'events.csv'), EVENTS)
  const [source, released, copy] = [await loadSource(), buildReleased(scratch), join(scratch, 'copy')]
  cpSync(folder, copy, { recursive: true })
  const rows = []
  for (const seed of [1, 2]) rows.push(...(await weekByWeek(source, { folder, copy, released }, seed)))
  return [...rows, roundTrips(folder, join(scratch, 'out'))]
}

/** Each week is planned from the history before it, and pays for the parcels that then came. */
async function weekByWeek(source, { folder, copy, released }, seed) {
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
  const first = Int32Array.from(plain.sites, (site) => site.modules)
  function decideAsReleased(week, start) {
    const rows = (table, offset) => table.map((row, at) => ({ ...row, modules: start[offset + at] }))
    writeFileSync(
      join(copy, 'hubs.csv'),
      stringify(rows(parse(readFileSync(join(folder, 'hubs.csv')), { columns: true }), 0), { header: true }),
    )
    writeFileSync(join(copy, 'depots.csv'), stringify(rows(tables.depots, tables.hubs.length), { header: true }))
    const flags = ['--out', `${copy}-plan`, '--from', week, '--seed', String(seed)]
    execFileSync(process.execPath, [join(released, 'bin/hubshift.js'), 'plan', copy, ...flags], { stdio: 'pipe' })
    return Int32Array.from(plain.sites, ({ id }) => readJson(`${copy}-plan`, 'plan.json').weeks[0].modules[id])
  }
  async function follow(stockFor) {
    const bills = []
    for (const [at, week] of WEEKS.entries()) {
      const before = Int32Array.from(bills.at(-1)?.stock ?? first)
      bills.push(...source.billsFor(pricing, real[at], [{ before, stock: await stockFor(week, before) }]))
    }
    return { total: sum(bills, (bill) => bill.total), moved: sum(bills, (bill) => bill.moved) }
  }
  const ours = await follow((week, before) => decide(frozen, week, before, true))
  const dropping = (stockFor) =>
    follow((week, before) => (week >= FREEZE.from && week <= FREEZE.to ? before : stockFor(week, before)))
  const others = {
    [`${RELEASED}'s plans`]: await dropping(decideAsReleased),
    'this forecast with the lookahead alone': await dropping((week, before) => decide(plain, week, before, false)),
  }
  const figures = ({ total, moved }) => `${Math.round(total).toLocaleString('en-US')} with ${moved} modules moved`
  return Object.entries(others).map(([name, other]) => ({
    name: `${WEEKS.length} weeks from ${WEEKS[0]}, seed ${seed}, beside ${name}, frozen moves dropped`,
    measured: `${figures(ours)}, against ${figures(other)}`,
    target: 'a lower cost',
    met: ours.total < other.total,
  }))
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
          // A hub that is not open must be emptied, however soon it opens.
          const isEarly =
            !move.figures.need && away > 0 && away * input.settings.holding_cost < move.cost / move.modules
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
