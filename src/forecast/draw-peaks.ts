import { varianceOf } from './day-noise'
import type { DemandModel } from './demand-model'
import { amountAt, countAt } from './distributions'
import { eventFactors } from './events'
import { BREAK } from './level-filter'
import { openingsOf } from './openings'
import type { Outlook } from './outlook'
import { Random } from './random'
import { clamp, isKnown, range } from './statistics'
import { withTails } from './tails'

/** One week's daily peaks in parcels, at `(scenario × 7 + weekday) × hubs + hub`. */
export type WeekOfPeaks = Float64Array

/** What one scenario carries from week to week. Errors are logarithms of levels. */
interface Path {
  indexError: number
  readonly hubErrors: Float64Array
  readonly dayScores: Float64Array
}

/** Draws the model's weeks in order. Each depends only on the seed and the weeks before it. */
export function* drawPeaks(model: DemandModel, scenarios: number, seed: number): Generator<WeekOfPeaks> {
  const { network, hubs, carried, neighbourhoods } = model
  const { receiver } = openingsOf(network)
  const fresh = Math.sqrt(1 - carried ** 2)
  const shocks = new Float64Array(hubs.length)
  const levels = new Float64Array(hubs.length)
  const paths = range(scenarios).map((scenario) => startPath(model, new Random(seed, model.lastDay, scenario, 0)))
  for (let week = 0; week < model.weeks; week++) {
    const monday = model.from + 7 * week
    const events = eventFactors(network, monday, 7)
    const receivers = range(7).map((day) => hubs.map((_, hub) => receiver(hub, monday + day)))
    const peaks = new Float64Array(scenarios * 7 * hubs.length)
    paths.forEach((path, scenario) => {
      const random = new Random(seed, monday, scenario)
      drawLevels(model, week, path, random, levels)
      for (let day = 0; day < 7; day++) {
        neighbourhoods.draw(model.daysTogether, random, shocks)
        for (let hub = 0; hub < hubs.length; hub++) {
          const score = (path.dayScores[hub] = carried * path.dayScores[hub] + fresh * shocks[hub])
          const own = hubs[hub]
          const to = receivers[day][hub]
          if (!own || to === undefined) continue
          const mean = levels[hub] * own.profile[day] * events[to][day]
          const parcels = (own.isWhole ? countAt : amountAt)(
            withTails(score, model.tails),
            mean,
            varianceOf(own.scatter, mean),
          )
          peaks[(scenario * 7 + day) * hubs.length + to] += parcels
        }
      }
    })
    yield peaks
  }
}

/** The Sunday before the first week remembers the history's last day, less with every day between them. */
function startPath(model: DemandModel, random: Random): Path {
  const dayScores = new Float64Array(model.hubs.length)
  model.neighbourhoods.draw(model.daysTogether, random, dayScores)
  const kept = model.carried ** (model.from - 1 - model.lastDay)
  model.hubs.forEach((own, hub) => {
    if (!own || !isKnown(own.lastScore)) return
    dayScores[hub] = kept * clamp(own.lastScore, -3, 3) + Math.sqrt(1 - kept * kept) * dayScores[hub]
  })
  return { indexError: 0, hubErrors: new Float64Array(model.hubs.length), dayScores }
}

/** Fills `levels` with each hub's mean daily peak in this week of this scenario. */
function drawLevels(model: DemandModel, week: number, path: Path, random: Random, levels: Float64Array): void {
  path.indexError += lastingStep(model.index, week, random.normal())
  const index = levelAt(model.index, week, path.indexError, random.normal(), random.uniform())
  const lasting = new Float64Array(levels.length)
  const passing = new Float64Array(levels.length)
  model.neighbourhoods.draw(model.weeksTogether, random, lasting)
  model.neighbourhoods.draw(model.weeksTogether, random, passing)
  for (let hub = 0; hub < levels.length; hub++) {
    const standing = model.hubs[hub]?.standing
    if (!standing) continue
    path.hubErrors[hub] += lastingStep(standing, week, lasting[hub])
    levels[hub] = index * levelAt(standing, week, path.hubErrors[hub], passing[hub], random.uniform())
  }
}

/** What this week adds to a level's lasting error. Like the passing one, it leaves the mean where it is. */
function lastingStep({ lasting }: Outlook, week: number, score: number): number {
  const variance = lasting[week] - (week > 0 ? lasting[week - 1] : 0)
  return Math.sqrt(variance) * score - variance / 2
}

function levelAt(outlook: Outlook, week: number, lastingError: number, score: number, luck: number): number {
  const variance = outlook.passing[week] + (luck < outlook.breakChance ? BREAK.variance : 0)
  return outlook.means[week] * Math.exp(lastingError + Math.sqrt(variance) * score - variance / 2)
}
