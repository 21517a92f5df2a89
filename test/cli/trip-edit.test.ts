import { expect, test } from 'vitest'
import { jsonIn, saved } from '../support/lockers'
import { hubshift, scratchFolder } from '../support/product'
import { routesOf, vanTown } from '../support/van-town'

test('with a van, edit routes the week again, and why says that a small gain waits for a call-out', () => {
  // B could give up one module, which saves 100 a week, where fetching it costs 180.
  const folder = saved(vanTown({ needs: [[0, 1, 0, 1]] }))
  const [quiet, edited] = [scratchFolder(), scratchFolder()]
  hubshift('plan', folder, '--out', quiet, '--threads', '1', '--lookahead', '0')
  expect(jsonIn(quiet, 'plan.json').weeks[0].trips).toEqual([])
  expect(hubshift('why', folder, '--plan', quiet).stdout.replace(/\s+/g, ' ')).toContain(
    'Birch Lane: one fewer saves 100 USD a week. It would need a call-out of its own, for 180 USD. The gain is too small',
  )

  const result = hubshift('edit', folder, '--plan', quiet, '--out', edited, '--add', 'D', 'A', '1', '--fit', 'C', '1')
  expect(result.stdout, result.stderr).toContain('At C: fit 1')
  const [week] = jsonIn(edited, 'plan.json').weeks
  expect(routesOf(week)).toEqual([expect.stringMatching(/D2 (A-1 C-1|C-1 A-1) D0$/)])
  expect(week.cost.relocation).toBeCloseTo(100 + 100 + 30)
  const { hubs } = JSON.parse(hubshift('why', folder, '--plan', edited, '--hub', 'B', '--json').stdout)
  expect(hubs[0].one_fewer).toMatchObject({ visit: 'detour', move_cost: expect.closeTo(50) })

  const refused = hubshift(
    'edit',
    folder,
    '--plan',
    edited,
    '--out',
    scratchFolder(),
    '--skip',
    'A',
    '--set',
    'van_kmh=20',
  )
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('no longer costs what it says') })
})
