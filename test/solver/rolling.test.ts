import { expect, test } from 'vitest'
import { planOf, randomCase } from '../support/networks'

test('a window has a plan from the one before, ahead of any bound of its own', async () => {
  const input = randomCase(4, 'ordinary', { hubCount: 8, weeks: 3, settings: { max_moved_per_week: undefined } })
  const reports = []
  await planOf(input, { weeks: 2, lookahead: 1 }, async ({ progress }) => void reports.push(progress))
  const firstPlanOf = (week) => reports.find(({ weekNumber, cost }) => weekNumber === week && cost !== null)
  expect(firstPlanOf(1).bound).toBeGreaterThan(0)
  expect(firstPlanOf(2).bound).toBe(0)
})
