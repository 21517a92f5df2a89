import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { loadCase } from '../../../src/jobs/cases/load-case'
import { DEFAULT_PLAN_OPTIONS, PAPER_METHODS } from '../../../src/model/plan'
import { InputError } from '../../../src/model/problems'
import { refuseLargeMaster } from '../../../src/solver/paper/size-limits'
import { makePlan } from '../../../src/planning/rolling-plan'
import { ENGINES, paths, planOf, randomCase, TRAITS } from '../../support/networks'
import { bin, scratchFolder, testCase } from '../../support/product'

/** With HUBSHIFT_SEEDS set, every method also solves every case on every engine. */
const IS_THOROUGH = process.env.HUBSHIFT_SEEDS !== undefined
const SEEDS = Number(process.env.HUBSHIFT_SEEDS ?? 3)
const OPTIMA = new Map(
  readFileSync(testCase('optima.csv'), 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','))
    .map(([name, , optimum]) => [name, Number(optimum)]),
)

async function planCase(name, given, listener) {
  const options = { ...DEFAULT_PLAN_OPTIONS, lookahead: 9, threads: 1, ...given }
  const loaded = await loadCase({ kind: 'folder', path: testCase(name) }, undefined, { ...options, weeks: 10 })
  return makePlan({ ...loaded, options }, paths, listener)
}

const refusalOr = (planning) => planning.catch((error) => (error instanceof InputError ? error : Promise.reject(error)))

describe('the known optima', () => {
  const QUICK = { native: ['by-hand', 'relay', 'limits', 'no-pooling', 'ruled'], wasm: ['by-hand', 'relay', 'limits'] }
  const runs = ENGINES.flatMap((engine) =>
    (IS_THOROUGH ? [...OPTIMA.keys()] : QUICK[engine]).flatMap((name) =>
      PAPER_METHODS.map((method) => [name, method, engine]),
    ),
  )
  test.each(runs)(
    '%s by %s on %s',
    async (name, method, engine) => {
      const { cost, bound, gap, stop } = (await planCase(name, { method, engine, gap: 1e-7 })).weeks[0].window
      expect(stop).toBe('gap-reached')
      expect(gap).toBeLessThanOrEqual(1e-7)
      expect(cost / OPTIMA.get(name)).toBeCloseTo(1, 6)
      expect(bound).toBeLessThan(OPTIMA.get(name) + 1e-5)
    },
    3_600_000,
  )
})

describe('beside the extensive form', () => {
  /** Returns whether the case has a plan. */
  async function expectAgreement(input, seed) {
    const reference = await refusalOr(planOf(input, { lookahead: 9, method: 'extensive', gap: 0 }))
    for (const [turn, method] of PAPER_METHODS.entries()) {
      const gap = [1e-7, 0.001, 0.02][(seed + turn) % 3]
      const engine = (seed + turn) % 5 === 0 ? ENGINES.at(-1) : ENGINES[0]
      const label = `seed ${seed}, ${method}, gap ${gap}, ${engine}`
      const plan = await refusalOr(planOf(input, { lookahead: 9, method, gap, engine }))
      expect(plan.message, label).toBe(reference.message)
      if (plan instanceof InputError) continue
      const optimum = reference.weeks[0].window.cost
      const noise = 2e-8 * optimum + 1e-6
      const { window } = plan.weeks[0]
      expect(window.stop, label).toBe('gap-reached')
      expect(window.bound, label).toBeLessThanOrEqual(optimum + noise)
      expect(window.cost, label).toBeGreaterThanOrEqual(optimum - noise)
      expect(window.cost * (1 - gap), label).toBeLessThanOrEqual(window.bound + noise)
      expect((1 + plan.no_moves_cost) / (1 + reference.no_moves_cost), label).toBeCloseTo(1, 6)
    }
    return !(reference instanceof InputError)
  }

  test.each(TRAITS.map((trait, index) => [trait, index]))('random networks: %s', async (trait, index) => {
    let feasible = 0
    for (let seed = 100_000 * index; seed < 100_000 * index + SEEDS; seed++) {
      if (await expectAgreement(randomCase(seed, trait), seed)) feasible++
    }
    expect(feasible).toBeGreaterThan(0)
  })

  test('a window with no plan gets the same explanation', async () => {
    const input = randomCase(1, 'ordinary', { settings: { max_moved_per_week: 0 } })
    Object.assign(input.tables.hubs[0], { modules: 0, min_modules: 1 })
    expect(await expectAgreement(input, 1)).toBe(false)
  })

  test('the first deployment is the same', async () => {
    const input = randomCase(2, 'several depots', { weeks: 1, hubCount: 5, count: 3 })
    for (const hub of input.tables.hubs) delete hub.modules
    const { starting_modules } = await planOf(input, { method: 'extensive', gap: 0 })
    expect(input.tables.hubs.some(({ hub_id }) => starting_modules[hub_id] > 0)).toBe(true)
    for (const method of PAPER_METHODS) {
      expect((await planOf(input, { method, gap: 1e-7 })).starting_modules).toEqual(starting_modules)
    }
  })
})

test('convergence is streamed, and is the same on any number of threads', async () => {
  const weeks = []
  for (const threads of [1, 3]) {
    const reports = []
    const plan = await planCase('paper', { method: 'BPE', threads }, async ({ progress }) => reports.push(progress))
    const costs = reports.flatMap(({ cost }) => cost ?? [])
    expect(costs).toEqual([...costs].sort((a, b) => b - a))
    expect(new Set(reports.map(({ bound }) => bound)).size).toBeGreaterThan(3)
    expect(Math.max(...reports.map(({ bound }) => bound))).toBeLessThan(OPTIMA.get('paper') + 1e-5)
    weeks.push(plan.weeks)
  }
  expect(weeks[1]).toEqual(weeks[0])
})

function expectTrueGap({ cost, bound, gap }, optimum) {
  expect(cost).toBeGreaterThan(optimum - 1e-5)
  expect(bound).toBeLessThan(optimum)
  expect(gap).toBeCloseTo(1 - bound / cost, 12)
}

test.each(PAPER_METHODS)('%s has a plan and its true gap when there is no time', async (method) => {
  const { window } = (await planCase('limits', { method, timeLimitSeconds: 0 })).weeks[0]
  expect(window.stop).toBe('time-limit')
  expectTrueGap(window, OPTIMA.get('limits'))
})

test.skipIf(process.platform === 'win32')('Ctrl-C leaves a plan and its true gap', async () => {
  const out = scratchFolder()
  const options = ['--lookahead', '9', '--gap', '1e-7', '--method', 'BE', '--threads', '1', '--out', out]
  const child = spawn(process.execPath, [bin, 'plan', testCase('slack'), ...options])
  child.stderr.on('data', (text) => String(text).includes('gap') && child.kill('SIGINT'))
  await once(child, 'close')
  const { window } = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8')).weeks[0]
  expect(window.stop).toBe('interrupted')
  expectTrueGap(window, OPTIMA.get('slack'))
})

test('a master that is too large is refused, with its size and what to do', async () => {
  const input = randomCase(1, 'ordinary', { hubCount: 600, cellCount: 100, weeks: 1, count: 1, periodStarts: [9] })
  await expect(planOf(input, { method: 'BP', engine: 'wasm' })).rejects.toThrow(
    /method BP would have 36\d,\d+ columns.*the limit is 250,000.*tuned method/,
  )
  expect(() => refuseLargeMaster('B', 'wasm', 3e6, { cost: 200, bound: 150 })).toThrow(/3,000,000 entries.*still 25.0%/)
})
