import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { dailyCounts, DERIVED, derivedIn, jsonIn, LOCKERS, saved, scenariosFor } from '../support/lockers'
import { hubshift, scratchFolder } from '../support/product'

const ASSUMED = ['period_hours=24', 'consignment_cost=60', 'tail_weeks=6', 'min_slack_min=10', 'country=DE']
const OWN = JSON.parse(LOCKERS['settings.json'])
const PAPER = { period_hours: 1, consignment_cost: 100_000, tail_weeks: 0, min_slack_min: 0 }

function run(...args) {
  const out = scratchFolder()
  const { status, stderr, stdout } = hubshift(...args, '--out', out)
  expect(status, stderr).toBe(0)
  return { out, stdout }
}

function planOf(source, ...options) {
  const { out } = run('plan', source, '--threads', '1', ...options)
  return { out, ...jsonIn(out, 'plan.json') }
}

const decisions = ({ weeks }) => weeks.map(({ modules, cost }) => [modules, cost.total.toFixed(2)])
const refusal = (text) => ({ status: 2, stderr: expect.stringContaining(text) })

describe('a case with a history', () => {
  test('is planned with derived settings, as if it had given them, and lists them', () => {
    const plan = planOf(saved(LOCKERS))
    expect(derivedIn(plan)).toEqual(ASSUMED)
    expect(plan.warnings.join()).not.toMatch(/100,000|period_hours|tail_weeks/)
    const stated = planOf(saved({ ...LOCKERS, 'settings.json': JSON.stringify({ ...OWN, ...DERIVED, country: 'de' }) }))
    expect([derivedIn(stated), decisions(stated)]).toEqual([[], decisions(plan)])
    expect(JSON.parse(hubshift('compare', plan.out, stated.out, '--json').stdout).inputs).toEqual([])
  })

  test('has them in a backtest, a study, an edit and a workbook too', () => {
    const folder = saved({ ...LOCKERS, 'history.csv': dailyCounts(70) })
    expect(derivedIn(jsonIn(run('forecast', folder, '--backtest').out, 'backtest.json'))).toEqual(ASSUMED)
    const study = run('study', 'replay', folder, '--weeks', '1', '--threads', '1')
    expect(readFileSync(join(study.out, 'results.json'), 'utf8')).toContain('consignment_cost=60')
    const plan = planOf(folder)
    const edited = jsonIn(run('edit', folder, '--plan', plan.out, '--add', 'D', 'B', '1').out, 'plan.json')
    expect(derivedIn(edited)).toEqual(ASSUMED)
    const workbook = join(scratchFolder(), 'lockers.xlsx')
    expect(hubshift('workbook', folder, '--out', workbook).status).toBe(0)
    expect(derivedIn(planOf(workbook))).toEqual(ASSUMED)
  })

  test('gives an adopted what-if the settings that it was tried with', () => {
    const changes = [
      { kind: 'costs', cost: 'consignment_cost', factor: 2 },
      { kind: 'costs', cost: 'holding_cost', factor: 0.5 },
    ]
    const folder = saved({ ...LOCKERS, 'dearer.json': JSON.stringify({ changes }) })
    const tried = planOf(folder, '--what-if', join(folder, 'dearer.json'))
    const { out } = run('adopt', folder, '--what-if', join(folder, 'dearer.json'))
    expect(jsonIn(out, 'settings.json')).toEqual({ ...OWN, ...DERIVED, consignment_cost: 120, holding_cost: 10 })
    expect(decisions(planOf(out))).toEqual(decisions(tried))
  })

  test('explains and edits a plan that records nothing derived with the paper’s values, which it had', () => {
    const folder = saved(LOCKERS)
    const asPaper = Object.entries({ ...PAPER, country: 'none' }).flatMap((pair) => ['--set', pair.join('=')])
    const { out, ...plan } = planOf(folder, ...asPaper)
    const earlier = saved({ 'plan.json': JSON.stringify({ ...plan, input: { ...plan.input, settings: OWN } }) })
    const why = (made) => hubshift('why', folder, '--plan', made, '--json')
    expect(why(earlier)).toMatchObject({ status: 0, stdout: why(out).stdout })
    const edit = (made) => jsonIn(run('edit', folder, '--plan', made, '--add', 'D', 'B', '1').out, 'plan.json')
    expect(decisions(edit(earlier))).toEqual(decisions(edit(out)))
    const near = planOf(folder, '--near', earlier)
    expect(derivedIn(near)).toEqual(ASSUMED)
    expect(JSON.parse(hubshift('compare', earlier, near.out, '--json').stdout).inputs).toContainEqual({
      topic: 'settings',
      field: 'consignment_cost',
      values: ['100000', '60'],
    })
  })

  test('is told to set the derived period along with the price that meets a risk target', () => {
    const dear = JSON.stringify({ ...OWN, holding_cost: 200 })
    const { stdout } = run(
      'risk-target',
      saved({ ...LOCKERS, 'settings.json': dear }),
      '--target',
      '0.05',
      '--threads',
      '1',
    )
    expect(stdout).toMatch(/--set consignment_cost=[\d.]+ --set period_hours=24/)
  })

  test('refuses a country whose holidays are not known, and a what-if that changes it', () => {
    const changes = [{ kind: 'settings', set: { country: 'FR' } }]
    const folder = saved({ ...LOCKERS, 'french.json': JSON.stringify({ changes }) })
    const plan = (...options) => hubshift('plan', folder, '--out', scratchFolder(), ...options)
    expect(plan('--set', 'country=uk')).toMatchObject(refusal('GB for the United Kingdom'))
    expect(plan('--set', 'country=de-xx')).toMatchObject(refusal('DE-BY'))
    expect(plan('--what-if', join(folder, 'french.json'))).toMatchObject(refusal('currency, country'))
  })

  test('is not warned that moves cannot repay, until only a little of a module’s cost stops at the depot', () => {
    const depots = 'depot_id,lat,lon,modules,holding_cost\nD,50.2,8.7,10,18\n'
    const warned = (...options) => planOf(saved({ ...LOCKERS, 'depots.csv': depots }), ...options).warnings.join()
    expect(warned('--set', 'tail_weeks=6')).toMatch(
      /8 weeks that the plan weighs \(16.00\).*Set tail_weeks to 26 or more/,
    )
    expect(warned()).not.toContain('tail_weeks')
  })
})

test('example states its period, and with --paper the paper’s values, though it has no scenarios', async () => {
  const settingsOf = async (...options) => {
    const folder = join(scratchFolder(), 'city')
    hubshift('example', folder, '--size', 'A', '--weeks', '0', '--history-weeks', '1', ...options)
    return (await readCase(folder)).tables.settings
  }
  expect(await settingsOf('--paper')).toEqual({ ...PAPER, country: 'none' })
  expect(await settingsOf()).toEqual({
    period_hours: 1,
    consignment_cost: 1000,
    tail_weeks: 4,
    min_slack_min: 10,
    pooling_km: 1,
    country: 'none',
  })
})

describe('the settings beside a forecast', () => {
  test('make its scenarios plan as the history does, and are renewed by the next forecast', () => {
    const folder = saved(LOCKERS)
    const expected = decisions(planOf(folder))
    const { out } = run('forecast', folder, '--weeks', '2', '--set', 'tail_weeks=1')
    expect(hubshift('forecast', folder, '--weeks', '2', '--out', out).status).toBe(0)
    expect(jsonIn(out, 'settings.json')).toEqual({ ...OWN, ...DERIVED, country: 'DE' })
    cpSync(out, folder, { recursive: true })
    expect(decisions(planOf(folder))).toEqual(expected)
  })

  test('leave out a change in demand that the scenarios already have', () => {
    const demand_shifts = [{ kind: 'scale', factor: 2, from: '2027-02-01' }]
    const folder = saved({ ...LOCKERS, 'settings.json': JSON.stringify({ ...OWN, demand_shifts }) })
    const expected = decisions(planOf(folder))
    cpSync(run('forecast', folder, '--weeks', '2').out, folder, { recursive: true })
    expect(decisions(planOf(folder))).toEqual(expected)
  })

  test('only add to a case’s own, and stop where those would misread the scenarios', () => {
    const folder = saved(LOCKERS)
    const forecast = (setting) => hubshift('forecast', folder, '--out', folder, '--set', setting)
    expect(forecast('holding_cost=21').stdout).toMatch(/keeps\s+its\s+own\s+holding_cost/)
    expect(jsonIn(folder, 'settings.json')).toEqual({ ...OWN, ...DERIVED, country: 'DE' })
    rmSync(join(folder, 'scenarios.csv'))
    expect(forecast('period_hours=12')).toMatchObject(refusal('sets period_hours to 24'))
    expect(existsSync(join(folder, 'scenarios.csv'))).toBe(false)
  })
})

describe('a case with scenarios', () => {
  const scenarios = { 'scenarios.csv': scenariosFor('2027-02-01', '2027-02-08') }

  test('keeps the paper’s defaults, with a history that ends the day before them', () => {
    const plan = planOf(saved({ ...LOCKERS, ...scenarios }))
    expect([derivedIn(plan), plan.input.settings]).toEqual([[], OWN])
    expect(plan.warnings.join()).toContain("the paper's 100,000")
  })

  test('stops once the history has overtaken them, and each way out that it names works', () => {
    const folder = saved({ ...LOCKERS, ...scenarios, 'history.csv': dailyCounts(29) })
    const out = join(scratchFolder(), 'out')
    const stopped = hubshift('plan', folder, '--out', out)
    expect(stopped).toMatchObject(refusal('parcels up to 2027-02-01'))
    expect(existsSync(out)).toBe(false)
    const weeks = [...stopped.stderr.matchAll(/--from ([\d-]+)/g)].map(([, week]) => week)
    expect(weeks.map((week) => planOf(folder, '--from', week).weeks[0].week)).toEqual(['2027-02-08', '2027-02-01'])
    expect(hubshift('forecast', folder, '--out', folder).status).toBe(0)
    expect(planOf(folder).weeks[0].week).toBe('2027-02-08')
    rmSync(join(folder, 'scenarios.csv'))
    expect(planOf(folder).validation).toBeDefined()
  })

  const dayFirst = (date) => date.split('-').reverse().join('-')
  test.each([
    ['dates with the day first', (days) => dailyCounts(days, dayFirst)],
    ['its latest row first', (days) => dailyCounts(days).replace(/^(.*\n)([^]*\n)(.*\n)$/, '$1$3$2')],
    ['no line end after its last row', (days) => dailyCounts(days).replace(/\nB[^\n]*\n$/, '')],
    ['a last row in another form', (days) => dailyCounts(days).replaceAll('2027-02-01', '1 Feb 2027')],
    ['old Mac line ends', (days) => dailyCounts(days).replaceAll('\n', '\r')],
  ])('sees where a history with %s ends', async (_, historyOf) => {
    const historyEndsOn = async (days) =>
      (await readCase(saved({ ...LOCKERS, ...scenarios, 'history.csv': historyOf(days) }), { checksOutdated: true }))
        .historyEndsOn
    expect([await historyEndsOn(28), await historyEndsOn(29)]).toEqual([undefined, '2027-02-01'])
  })

  test('is not overtaken by parcels that only leave in its first week, nor stopped by a history that cannot be read', () => {
    const stays = 'hub_id,arrived,left\nA,2027-01-31T10:00,2027-02-02T10:00\n'
    expect(planOf(saved({ ...LOCKERS, ...scenarios, 'history.csv': stays })).weeks[0].week).toBe('2027-02-01')
    const { warnings } = planOf(saved({ ...LOCKERS, ...scenarios, 'history.csv': 'what,is\nall,this\n' }))
    expect(warnings.join()).toContain('The history cannot be read')
  })
})
