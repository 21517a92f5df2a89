// How fast the forecast is at 838 hubs, beside the solve of its scenarios.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { hubshift, readJson } from '../support/command.mjs'

export default function ({ scratch }) {
  const [city, out] = [join(scratch, 'E'), join(scratch, 'out')]
  hubshift('example', city, '--size', 'E', '--weeks', 0, '--history-weeks', 104, '--paper')
  hubshift('forecast', city, '--out', out, '--weeks', 3)
  const { forecast_seconds } = readJson(out, 'forecast.json')
  rmSync(out, { recursive: true })
  // A solve that is cut short only makes the target harder.
  hubshift('plan', city, '--out', out, '--lookahead', 2, '--time-limit', 60)
  const { solve_seconds } = readJson(out, 'plan.json')
  return [
    {
      name: 'forecast: 838 hubs, 100 scenarios, 3 weeks, from two years',
      measured: `${forecast_seconds.toFixed(1)} s`,
      target: `under the solve's ${solve_seconds.toFixed(1)} s`,
      met: forecast_seconds < solve_seconds,
    },
  ]
}
