// Whether a town whose history has met an ordinary mishap is planned like its twin that has not.
// The parts are the mishaps' names, and `weekly` for the full hub's plans week after week.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { hubshift, readJson } from '../support/command.mjs'
import { sharedTool } from '../support/reference.mjs'

const SEEDS = (process.env.HUBSHIFT_SEEDS ?? '1,2,3').split(',').map(Number)
const FULL_HUB = 'H1'
const PARCELS_PER_MODULE = 10
const WEEKLY_PLANS = 3
const DAY_MS = 86_400_000

export default async function ({ scratch, parts }) {
  const { makeTown, MISHAPS, FROM } = await import(pathToFileURL(sharedTool('tools/make-town.mjs')))
  const towns = (mishap) =>
    SEEDS.map((seed) => {
      const folder = join(scratch, `${mishap}-${seed}`)
      makeTown(folder, mishap, seed)
      return { mishap: join(folder, 'mishap'), twin: join(folder, 'twin') }
    })
  return (parts ?? [...Object.keys(MISHAPS), 'weekly']).map((part) => {
    if (part === 'weekly') return judgedWeekly(towns('always-full').map((town) => weeklyPlans(town, FROM)))
    const pairs = towns(part).map(({ mishap, twin }) => [firstWeek(mishap, FROM), firstWeek(twin, FROM)])
    return judged(part, pairs)
  })
}

function firstWeek(folder, from) {
  hubshift('plan', folder, '--out', `${folder}-plan`, '--from', from)
  return readJson(`${folder}-plan`, 'plan.json').weeks[0]
}

const percent = (share) => `${(100 * share).toFixed(0)}%`
const total = (values) => values.reduce((sum, value) => sum + value, 0)

/** Each figure is the worst over the seeds and the hubs. */
function judged(name, pairs) {
  const worst = (gapsOf) => Math.max(...pairs.flatMap(([mishap, twin]) => gapsOf(mishap, twin)).map(Math.abs))
  const extra = (mishap, twin) => Object.keys(mishap.hubs).map((id) => mishap.modules[id] - (twin.modules[id] ?? 0))
  const [stock, fleet] = [worst(extra), worst((mishap, twin) => total(extra(mishap, twin)))]
  const [peak, high] = ['peak_m3', 'peak_95_m3'].map((figure) =>
    worst((mishap, twin) => Object.entries(twin.hubs).map(([id, hub]) => mishap.hubs[id][figure] / hub[figure] - 1)),
  )
  const hasSamePeaks = name !== 'after-a-rush'
  return {
    name: `mishap: ${name}`,
    measured: `stock within ${stock}, total within ${fleet}; peak_m3 ${percent(peak)}, peak_95_m3 ${percent(high)}`,
    target: hasSamePeaks ? '1 and 2; 10% and 20%' : '1 and 2',
    met: stock <= 1 && fleet <= 2 && (!hasSamePeaks || (peak <= 0.1 && high <= 0.2)),
  }
}

/**
 * Plans the history's last weeks one by one. The full hub takes what its planned modules have room for, and the next
 * plan is told only the new stock, as on the command line.
 */
function weeklyPlans({ mishap, twin }, end) {
  const [heading, ...rows] = readFileSync(join(twin, 'history.csv'), 'utf8').trim().split('\n')
  const mondays = Array.from({ length: WEEKLY_PLANS }, (_, week) =>
    new Date(Date.parse(end) - 7 * DAY_MS * (WEEKLY_PLANS - week)).toISOString().slice(0, 10),
  )
  const stocks = [
    { from: '', modules: Number(/^H1,.*,(\d+)$/m.exec(readFileSync(join(mishap, 'hubs.csv'), 'utf8'))[1]) },
  ]
  const folder = `${mishap}-weekly`
  cpSync(mishap, folder, { recursive: true })
  return mondays.map((from) => {
    writeFileSync(join(folder, 'history.csv'), [heading, ...play(rows, stocks).taken].join('\n'))
    const week = firstWeek(folder, from)
    const modules = week.modules[FULL_HUB]
    stocks.push({ from, modules })
    for (const file of ['hubs.csv', 'depots.csv']) {
      const lines = readFileSync(join(folder, file), 'utf8')
      const restocked = lines.replace(/^([^,\n]+)(,.*,)\d+$/gm, (_, id, place) => id + place + week.modules[id])
      writeFileSync(join(folder, file), restocked)
    }
    // One week is too few days to judge a risk by, so that stock is tried on the whole history.
    const { refused } = play(rows, [{ from: '', modules }])
    const daysOf = (some) => new Set(some.map((row) => row.split(',')[1].slice(0, 10))).size
    const ofTwin = firstWeek(twin, from)
    const risk = {
      twin: ofTwin.hubs[FULL_HUB].overflow_risk,
      said: week.hubs[FULL_HUB].overflow_risk,
      came: daysOf(refused) / daysOf(rows),
    }
    return { modules, risk, twin: ofTwin.modules[FULL_HUB] }
  })
}

/** Which of these stays, in order of arrival, find room under the full hub's stocks. */
function play(rows, stocks) {
  const [taken, refused] = [[], []]
  let leaving = []
  for (const row of rows) {
    const [hub, arrived, left] = row.split(',')
    if (hub !== FULL_HUB) {
      taken.push(row)
      continue
    }
    leaving = leaving.filter((time) => time === '' || time > arrived)
    const hasRoom = leaving.length < PARCELS_PER_MODULE * stocks.findLast(({ from }) => from <= arrived).modules
    if (hasRoom) leaving.push(left)
    ;(hasRoom ? taken : refused).push(row)
  }
  return { taken, refused }
}

function judgedWeekly(runs) {
  const modules = runs.map((weeks) => `${weeks.map((week) => week.modules).join(', ')} (twin ${weeks.at(-1).twin})`)
  const risks = runs.map((weeks) => weeks.map(({ risk }) => `${percent(risk.said)}/${percent(risk.came)}`).join(', '))
  return {
    name: 'mishap: the full hub, plan after plan',
    measured: `modules ${modules.join('; ')}. Risk said/came ${risks.join('; ')}`,
    target: 'at least 4 at once; within 1 by the third; each risk within 5 points of what came, or of the twin’s',
    met: runs.every(
      (weeks) =>
        weeks[0].modules >= 4 &&
        Math.abs(weeks.at(-1).modules - weeks.at(-1).twin) <= 1 &&
        // After busy weeks the twin's risk, too, is above that of the whole history.
        weeks.every(({ risk }) => [risk.came, risk.twin].some((other) => Math.abs(risk.said - other) <= 0.05)),
    ),
  }
}
