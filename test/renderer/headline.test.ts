import { expect, test } from 'vitest'
import { formatMoney, formatNumber, formatShare } from '../../src/text/format'
import { formatGap } from '../../src/text/gap-text'
import { openBrowser } from '../support/screens'
import { helpersFor } from '../support/workspace'
import { plannerAt } from './planner'
import { unevenTownCase } from './town'

async function plannedTown(context, settings) {
  const { page, call } = await openBrowser(context)
  const town = await helpersFor(call).addCase(unevenTownCase(settings))
  const { plan } = await town.plan()
  await call('setPreferences', { networkId: town.networkId })
  const planner = plannerAt(page)
  await planner.see('5 hubs')
  const expectText = (region, ...texts) =>
    Promise.all(texts.map((text) => expect.poll(() => region.innerText(), { timeout: 30_000 }).toContain(text)))
  return { page, plan, expectText, region: (name) => page.getByRole('region', { name }), ...planner }
}

const money = (amount) => formatMoney(amount, 'USD')

test('every screen shows the fresh figures, and Details their sampling error and the proven gap', async (context) => {
  // So few scenarios that the plan's own figures differ from the fresh ones, even when rounded.
  const settings = { consignment_cost: 60, scenario_count: 3 }
  const { page, plan, region, main, expectText, goTo, see, rowsOf, ...planner } = await plannedTown(context, settings)
  const { cost, saving, overflow_risk, no_moves_cost, gap } = plan.validation
  const figures = [`Saves ${money(saving.amount)}`, formatShare(overflow_risk.mean)]
  expect(money(saving.amount)).not.toBe(money(plan.savings.no_moves.amount))

  await goTo('This week')
  await expectText(main, ...figures)
  await goTo('Runs')
  await expectText(region('Selected run'), money(cost.mean), ...figures)
  expect((await rowsOf('Runs'))[0].at(-1)).toBe(formatNumber(cost.mean))

  await goTo('Plan', 'Costs')
  const claim = `Within ${formatGap(gap)} of the best possible plan, with 95% confidence`
  await expectText(region('Summary'), money(cost.mean), claim, ...figures)
  expect((await rowsOf('Cost by kind')).slice(-2)).toEqual([
    ['This plan', formatNumber(cost.mean)],
    ['Moving nothing', formatNumber(no_moves_cost.mean)],
  ])
  expect(await main.innerText()).not.toMatch(/sizing for the peak/i)

  await page.getByRole('tab', { name: /^Details/ }).click()
  await expectText(region('Sampling error'), `${money(cost.low)} to ${money(cost.high)}`)
  await page.getByText('Solver details').click()
  await see(`${formatGap(plan.weeks[0].window.gap)}; asked for 0.1%`)
  await planner.expectAccessibleInBothThemes()
})

test('a plan that is fitted to a few scenarios says what to change', async (context) => {
  const { main, expectText, goTo, press } = await plannedTown(context, { scenario_count: 1, consignment_cost: 5000 })
  for (const screen of ['This week', 'Plan']) {
    await goTo(screen)
    await expectText(main, 'This plan suits only its own scenarios.', 'unset, rather than at 1')
  }
  await press('Go to Settings')
  await main.getByRole('heading', { level: 1, name: 'Data' }).waitFor()
})
