import { spawn, spawnSync } from 'node:child_process'
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'csv-parse/sync'
import loadHighs from 'highs'
import { describe, expect, test } from 'vitest'
import { writeCase } from '../../src/export/cases/write-case'
import { randomCase } from '../support/networks'
import { bin, hubshift, scratchFolder, testCase } from '../support/product'

const planIn = (folder) => JSON.parse(readFileSync(join(folder, 'plan.json'), 'utf8'))

function planned(...args) {
  const out = scratchFolder()
  const run = hubshift('plan', ...args, '--out', out)
  expect(run.status, run.stderr).toBe(0)
  return { ...run, out, plan: planIn(out) }
}

test('writes plan.json and the work orders, with the summary on standard output and progress on standard error', () => {
  const { out, plan, stdout, stderr } = planned(testCase('by-hand'), '--threads', '2')
  expect(readdirSync(out).sort()).toEqual(['plan.json', 'work-orders.csv', 'work-orders.pdf', 'work-orders.xlsx'])
  expect(plan).toMatchObject({
    format: 1,
    method: 'tuned',
    threads: 2,
    total_cost: expect.closeTo(239.120262, 5),
    weeks: [{ week: '2027-01-04', modules: { WEST: 2, EAST: 0, DEPOT: 1 }, window: { weeks: 1, stop: 'gap-reached' } }],
  })
  const orders = parse(readFileSync(join(out, 'work-orders.csv')), { columns: true, bom: true })
  expect(orders).toMatchObject([{ week: '2027-01-04', from: 'WEST', to: 'DEPOT', modules: '1', cost: '56.68' }])
  expect(stdout).toMatch(/Expected cost +239.12 USD\nMoving nothing +272.44 USD: the plan saves 33.32 \(12.2%\)/)
  expect(stdout).toMatch(/within 0.000% of the best possible plan[^]*Assumed[^]*module_m3=0.75/)
  expect([plan.static_cost, /static/i.test(stdout)]).toEqual([360, false])
  expect(stderr).toContain('Week 1 of 1 (2027-01-04)')
})

test('--trace writes the time of reading, and costs and bounds that close in on the plan', () => {
  const { out, plan } = planned(testCase('priced'), '--lookahead', '0', '--trace')
  const [reading, ...steps] = parse(readFileSync(join(out, 'trace.csv')), { columns: true, cast: true })
  const [{ week, window }] = plan.weeks
  expect(reading).toMatchObject({ stage: 'reading', seconds: expect.any(Number) })
  expect(steps[0]).toMatchObject({ stage: week, cost: '', bound: 0 })
  expect(steps.at(-1)).toMatchObject({ stage: week, cost: window.cost, bound: window.bound })
  expect(steps.map(({ seconds }) => seconds)).toEqual(steps.map(({ seconds }) => seconds).sort((a, b) => a - b))
  expect(plan.periods.kernel).toBeGreaterThan(0)
})

test('shows when the moves repay, rather than a negative saving', () => {
  const { stdout } = planned(testCase('by-hand'), '--set', 'relocation_fixed_cost=200', '--set', 'tail_weeks=9')
  expect(stdout.replace(/\s+/g, ' ')).toContain('moves cost 216.68 once, then save 90.00 a week, and repay in week 3')
  expect(stdout).not.toMatch(/ [-−]\d/)
})

test('starts from a later week of the scenarios', () => {
  const { plan } = planned(testCase('three-weeks'), '--from', '2027-01-11', '--weeks', '2')
  expect(plan.weeks.map(({ week, window }) => [week, window.weeks])).toEqual([
    ['2027-01-11', 2],
    ['2027-01-18', 1],
  ])
})

test('falls back to WebAssembly and says so, unless native HiGHS was asked for', () => {
  const out = scratchFolder()
  const env = { ...process.env, HUBSHIFT_HIGHS_LIBRARY: join(out, 'missing.so') }
  const run = (...args) =>
    spawnSync(process.execPath, [bin, 'plan', testCase('paper'), '--out', out, ...args], { env, encoding: 'utf8' })
  expect(run('--engine', 'native')).toMatchObject({ status: 2, stderr: expect.stringContaining('could not be loaded') })
  expect(run().status).toBe(0)
  expect(planIn(out)).toMatchObject({
    engine: 'wasm',
    warnings: expect.arrayContaining([expect.stringContaining('WebAssembly')]),
  })
})

test('keeps hubs whose names are special to JavaScript', () => {
  const folder = scratchFolder()
  cpSync(testCase('by-hand'), folder, { recursive: true })
  for (const name of ['hubs.csv', 'scenarios.csv']) {
    const text = readFileSync(join(folder, name), 'utf8')
    writeFileSync(join(folder, name), text.replaceAll('WEST', '__proto__').replaceAll('EAST', 'constructor'))
  }
  expect(Object.entries(planned(folder).plan.weeks[0].modules)).toEqual([
    ['__proto__', 2],
    ['constructor', 0],
    ['DEPOT', 1],
  ])
})

describe('bad input exits with 2, names its cause, and leaves earlier output alone', () => {
  const edit = (name, change) => (folder) =>
    writeFileSync(join(folder, name), change(readFileSync(join(folder, name), 'utf8')))
  const add = (name, text) => (folder) => appendFileSync(join(folder, name), text)
  const untouched = () => {}
  test.each([
    [
      'a missing column',
      edit('scenarios.csv', (text) => text.replace(/,[^,\n]*$/gm, '')),
      [],
      /scenarios.csv.*volume_m3/s,
    ],
    [
      'an unknown hub in the scenarios',
      add('scenarios.csv', '1,2027-01-04T09:00,WSET,0,0,1\n'),
      [],
      /scenarios.csv, row 6, column "hub_id".*WSET/,
    ],
    [
      'an unknown hub in the rules',
      add('rules.csv', 'hub_id,from,to,max_modules\nNORTH,2027-01-04,2027-01-04,1\n'),
      [],
      /rules.csv, row 2, column "hub_id".*NORTH/,
    ],
    [
      'a duplicate id',
      edit('hubs.csv', (text) => text.replace('EAST', 'WEST')),
      [],
      /hubs.csv, row 3, column "hub_id".*WEST/,
    ],
    [
      'a negative volume',
      add('scenarios.csv', '1,2027-01-04T11:00,WEST,0,0,-2\n'),
      [],
      /scenarios.csv, row 6, column "volume_m3"/,
    ],
    [
      'an unknown setting',
      edit('settings.json', () => '{"poling_km": 1}'),
      [],
      /settings.json.*Did you mean "pooling_km"/,
    ],
    ['a bad setting', untouched, ['--set', 'period_hours=5'], /--set: setting "period_hours" is 5; enter one of 1, 2/],
    ['minimums beyond the fleet', untouched, ['--set', 'min_modules=9'], /minimums add up to 18 modules/],
    ['more weeks than the scenarios have', untouched, ['--weeks', '2'], /cover 1 week from 2027-01-04/],
    ['a start that is not a Monday', untouched, ['--from', '2027-01-06'], /Monday; that one on 2027-01-04/],
    ['a gap that is not a number', untouched, ['--gap', 'small'], /--gap.*Enter a number from 0/],
  ])('%s', (_, spoil, args, message) => {
    const [folder, out] = [scratchFolder(), scratchFolder()]
    cpSync(testCase('by-hand'), folder, { recursive: true })
    writeFileSync(join(out, 'plan.json'), 'earlier')
    spoil(folder)
    const { status, stdout, stderr } = hubshift('plan', folder, '--out', out, ...args)
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' })
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/^\s+at /m)
    expect(readdirSync(out)).toEqual(['plan.json'])
    expect(readFileSync(join(out, 'plan.json'), 'utf8')).toBe('earlier')
  })
})

describe('a search that would take far longer than the test', () => {
  /** Hubs that all lean on one another, to be solved with no gap at all. */
  async function hardCase() {
    const folder = join(scratchFolder(), 'case')
    const settings = { pooling_km: 5, staffing_buffer: 0.5, consignment_cost: 300, max_moved_per_week: undefined }
    const periodStarts = [9, 10, 11, 12, 13, 14]
    await writeCase(
      folder,
      randomCase(1, 'ordinary', { hubCount: 90, cellCount: 3, weeks: 4, count: 4, periodStarts, settings }),
    )
    return [folder, '--gap', '0', '--weeks', '2', '--lookahead', '2']
  }

  function expectTrueGap({ cost, bound, gap }) {
    expect(bound).toBeLessThan(cost)
    expect(gap).toBeCloseTo(1 - bound / cost, 12)
  }

  function interruptAt(cue, ...args) {
    const child = spawn(process.execPath, [bin, 'plan', ...args], { detached: true })
    let [stderr, isSent] = ['', false]
    child.stderr.on('data', (text) => {
      stderr += text
      if (isSent || !cue.test(stderr)) return
      isSent = true
      // As a terminal does: to the whole process group.
      process.kill(-child.pid, 'SIGINT')
    })
    return new Promise((resolve) => child.on('close', (status) => resolve({ status, stderr })))
  }

  test.each(['tuned', 'extensive'])('keeps the best plan of each window at the time limit (%s)', async (method) => {
    const { plan } = planned(...(await hardCase()), '--method', method, '--time-limit', '3')
    expect(plan.weeks.map(({ window }) => window.stop)).toEqual(['time-limit', 'time-limit'])
    for (const { window } of plan.weeks) expectTrueGap(window)
    expect(plan.warnings).toContainEqual(expect.stringContaining('The time limit ended the search'))
  })

  test.skipIf(process.platform === 'win32').each(['tuned', 'extensive'])(
    'writes the best plan so far on Ctrl-C (%s)',
    async (method) => {
      const out = scratchFolder()
      const { status } = await interruptAt(/gap \d/, ...(await hardCase()), '--method', method, '--out', out)
      expect(status).toBe(0)
      const { weeks, warnings } = planIn(out)
      expect(weeks.map(({ window }) => window.stop)).toEqual(['interrupted'])
      expectTrueGap(weeks[0].window)
      for (const { reason } of weeks[0].moves) expect(reason).toMatch(/costs [\d,.]+ USD/)
      expect(warnings).toContainEqual(expect.stringContaining('covers 1 of the 2 weeks'))
    },
  )

  test.skipIf(process.platform === 'win32')('writes nothing on Ctrl-C before there is a plan', async () => {
    const out = join(scratchFolder(), 'out')
    const run = await interruptAt(/Reading/, ...(await hardCase()), '--out', out)
    expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('Stopped before there was a plan') })
    expect(existsSync(out)).toBe(false)
  })
})

test.each([
  ['by-hand', 239.120262],
  ['ruled', 16486.345874],
])('export writes %s as MPS, from which a solver reaches its optimum', async (name, optimum) => {
  const file = join(scratchFolder(), 'model.mps')
  expect(hubshift('export', testCase(name), '--lookahead', '2', '--out', file).status).toBe(0)
  const cost = (await loadHighs()).withModel({ format: 'mps', data: readFileSync(file) }, (model) => {
    model.options.set({ output_flag: false, mip_rel_gap: 1e-8 })
    model.run()
    return model.getObjectiveValue()
  })
  expect(cost).toBeCloseTo(optimum, 4)
})

test.skipIf(!process.env.HUBSHIFT_DATA)('plans LockerNYC around its openings and closures', () => {
  const folder = join(process.env.HUBSHIFT_DATA, 'lockernyc')
  const { plan } = planned(folder, '--from', '2025-03-03', '--weeks', '4')
  const holds = (id) => plan.weeks.map((week) => week.modules[id] > 0)
  expect(holds('Upper East Side')).toEqual([false, false, false, false])
  expect(holds('508-1')).toEqual([true, false, false, false])
  expect(holds('Bright Mart Laundry - Bushwick')).toEqual([true, true, true, false])
  const unopened = parse(readFileSync(join(folder, 'hubs.csv')), { columns: true }).filter(
    ({ opens }) => opens > '2025-03-30',
  )
  expect(unopened).toHaveLength(11)
  for (const { hub_id } of unopened) expect(holds(hub_id)).not.toContain(true)
  expect(plan.total_cost).toBeLessThan(plan.no_moves_cost)
})
