import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { hubshift, scratchFolder } from '../support/product'

/** Two hubs with far more modules than their two parcels a day need. Parcels stay 3 hours at one, and 3 days at the other. */
function town() {
  const folder = scratchFolder()
  const at = (day, hour) => new Date(Date.UTC(2026, 10, 2 + day, hour)).toISOString().slice(0, 16)
  const stays = Array.from({ length: 112 }, (_, n) => n >> 1).flatMap((day) => [
    `QUICK,${at(day, 10)},${at(day, 13)}`,
    `SLOW,${at(day, 10)},${day < 53 ? at(day + 3, 10) : ''}`,
  ])
  const files = {
    'hubs.csv': 'hub_id,lat,lon,modules,holding_cost\nQUICK,50,8,6,100\nSLOW,50.03,8,6,100',
    'depots.csv': 'depot_id,lat,lon,modules\nDEPOT,50.01,8.02,0',
    'history.csv': ['hub_id,arrived,left', ...stays].join('\n'),
    'settings.json': JSON.stringify({ country: 'none', scenario_count: 10, period_hours: 24, tail_weeks: 4 }),
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return folder
}

test("with a van, a plan's summary and papers have its trips, and the next plan leaves no route behind", () => {
  const [folder, out] = [town(), scratchFolder()]
  const van = ['van_modules=4', 'crew_days=Thu', 'crew_hours=2.5'].flatMap((setting) => ['--set', setting])
  const { stdout, stderr, status } = hubshift('plan', folder, '--out', out, '--threads', '1', ...van)
  expect(status, stderr).toBe(0)
  const [{ week, trips, waiting, window }] = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')).weeks
  const figure = (value, digits) =>
    value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })
  const total = (items, key) => items.reduce((sum, item) => sum + Math.abs(item[key]), 0)
  const text = stdout.replace(/\s+/g, ' ')
  const row = [
    week,
    1,
    trips.length,
    figure(total(trips, 'km'), 1),
    figure(total(trips, 'minutes') / 60, 1),
    figure(total(trips, 'cost'), 2),
    total(waiting.hubs, 'modules'),
    figure(waiting.week_cost, 2),
  ]
  expect(text).toContain(`Crew days Trips km Hours Cost of trips Modules waiting Cost of waiting ${row.join(' ')}`)
  expect(text).toContain(`costs ${figure(window.cost, 2)}, and no plan can cost less than ${figure(window.bound, 2)}`)
  expect(readdirSync(out)).toContain('route-2026-12-31-crew-1.gpx')

  writeFileSync(join(out, 'route-home.gpx'), '')
  const friday = ['--set', 'van_modules=4', '--set', 'crew_days=Fri']
  expect(hubshift('plan', folder, '--out', out, '--threads', '1', ...friday).status).toBe(0)
  const removals = parse(readFileSync(join(out, 'work-orders-carrier.csv')), { columns: true, bom: true })
  expect(removals).toMatchObject([
    { hub_id: 'SLOW', stop_loading_from: expect.stringMatching(/^2026-12-(29|30)/), based_on: 'history' },
    { hub_id: 'QUICK', stop_loading_from: '2027-01-01', based_on: 'history' },
  ])
  const routes = readdirSync(out).filter((name) => name.endsWith('.gpx'))
  expect(routes.sort()).toEqual(['route-2027-01-01-crew-1.gpx', 'route-home.gpx'])
})
