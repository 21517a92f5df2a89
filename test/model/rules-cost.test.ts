import { expect, test } from 'vitest'
import { InputError } from '../../src/model/problems'
import { withRules } from '../../src/model/rules'
import { costsOf, describeRulesCost, rulesCostOf } from '../../src/model/rules-cost'
import { worded } from '../../src/text/say'
import { planOf } from '../support/networks'
import { refusalOr, ruledCase } from '../support/ruled'

test('for one window, the range holds the true cost of the rules, however wide the gap', async () => {
  let checked = 0
  for (let seed = 0; seed < 30; seed++) {
    const ruled = ruledCase(seed)
    const cases = [ruled, { ...ruled, tables: withRules(ruled.tables, []) }]
    const both = (options) => Promise.all(cases.map((input) => refusalOr(planOf(input, { lookahead: 9, ...options }))))
    const [plan, free] = await both({ gap: 0.1 })
    if (plan instanceof InputError || free instanceof InputError) continue
    const [best, bestFree] = (await both({ method: 'extensive', gap: 0 })).map(({ weeks }) => weeks[0].window.cost)
    const { ahead, is_proven } = rulesCostOf(plan, costsOf(free), ruled.tables.settings.tail_weeks)
    const noise = 1e-7 * (best + bestFree)
    expect(is_proven).toBe(true)
    expect(ahead.low, `seed ${seed}`).toBeLessThanOrEqual(best - bestFree + noise)
    expect(ahead.high, `seed ${seed}`).toBeGreaterThanOrEqual(best - bestFree - noise)
    checked++
  }
  expect(checked).toBeGreaterThan(8)
})

test.each([
  [{ amount: 0, low: 0, high: 0 }, 'cost nothing'],
  [{ amount: 120, low: 120, high: 120 }, 'cost 120 EUR over 2 weeks'],
  [{ amount: 120, low: 100, high: 150 }, 'cost about 120 EUR over 2 weeks'],
  [{ amount: 20, low: -30, high: 150 }, 'cost too little to tell: at most 150 EUR'],
  [{ amount: -120, low: -150, high: -100 }, 'save about 120 EUR over 2 weeks'],
])('%o is worded as "%s"', (ahead, headline) => {
  const cost = { amount: -40, ahead: { weeks: 2, ...ahead }, is_proven: true, without_rules: { total_cost: 1000 } }
  const words = worded(describeRulesCost(cost, { currency: 'EUR', weeks: [{ window: {} }] }))
  expect(words.headline.replaceAll('\u00a0', ' ')).toBe(headline)
  expect(words.details[0]).toMatch(/^In the planned week, this plan costs 40\sEUR less/)
})
