import { readFileSync } from 'node:fs'
import { parse } from 'csv-parse/sync'
import { describe, expect, test } from 'vitest'
import { readCase } from '../../src/import/cases/read-case'
import { ENGINES, planOf } from '../support/networks'
import { testCase } from '../support/product'

const OPTIMA = parse(readFileSync(testCase('optima.csv')), { columns: true })

describe.each(ENGINES)('on %s HiGHS', (engine) => {
  describe.each(['tuned', 'extensive'])('the %s method', (method) => {
    test.each(OPTIMA)(
      'reaches the optimum of $case',
      async ({ case: name, weeks, optimum }) => {
        const plan = await planOf(await readCase(testCase(name)), { method, engine, lookahead: weeks - 1, gap: 1e-7 })
        const { window } = plan.weeks[0]
        expect(plan).toMatchObject({ method, engine })
        expect(window).toMatchObject({ weeks: Number(weeks), stop: 'gap-reached' })
        expect(Math.abs(window.cost - optimum)).toBeLessThan(1e-7 * optimum + 1e-6)
        expect(window.bound).toBeLessThan(Number(optimum) + 1e-6)
        expect(window.gap).toBeLessThanOrEqual(1e-7)
      },
      600_000,
    )
  })
})
