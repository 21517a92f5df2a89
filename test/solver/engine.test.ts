import { describe, expect, test } from 'vitest'
import { LinearModel } from '../../src/solver/engine/linear-model'
import { loadEngine } from '../../src/solver/engine/load-engine'
import { Program, withProgram } from '../../src/solver/engine/program'
import { say } from '../../src/text/say'
import { ENGINES, paths } from '../support/networks'

/** Least −3a − 2b with 2a + 2b ≤ 7: −10.5 at a = 3.5, or −10 if a must be whole. */
function knapsack({ isInteger = true, cost = -3, weight = 2 } = {}) {
  const model = new LinearModel()
  const row = model.row(-Infinity, 7)
  model.entry(row, isInteger ? model.integerColumn(cost, 0, 10) : model.column(cost, 0, 10), weight)
  model.entry(row, model.column(-2, 0, 10), 2)
  return model
}

describe.each(ENGINES)('on %s HiGHS', async (name) => {
  const { engine } = await loadEngine({ ...paths, engine: name })
  const solve = (model, { options, ...control } = {}) =>
    withProgram(new Program(engine, model, 'the knapsack', options), (program) => program.solveMip(Infinity, control))

  test('the bound is true whether or not any column is whole, on an instance that is used again', () => {
    expect(solve(knapsack()).bound).toBeCloseTo(-10)
    expect(solve(knapsack({ isInteger: false })).bound).toBeCloseTo(-10.5)
    expect(solve(knapsack({ isInteger: false }), { options: { time_limit: 0, presolve: 'off' } }).bound).toBe(-Infinity)
  })

  test('a model with no column costs its offset, and is infeasible if a row asks for more than nothing', () => {
    const model = Object.assign(new LinearModel(), { offset: 5 })
    expect(solve(model)).toMatchObject({ outcome: 'optimal', bound: 5 })
    model.row(1, 2)
    withProgram(new Program(engine, model, 'the empty model'), (program) => {
      expect(program.solveLp()).toBe('infeasible')
      program.setRowBounds(Int32Array.of(0), Float64Array.of(0), Float64Array.of(2))
      expect([program.solveLp(), program.objective()]).toEqual(['optimal', 5])
    })
  })

  test('what C would misread is refused', () => {
    expect(() => solve(knapsack({ cost: NaN }))).toThrow('a cost that is not a number')
    expect(() => solve(knapsack({ weight: NaN }))).toThrow('an entry that is not a number')
    expect(() => solve(knapsack(), { options: { mip_rel_gap: NaN } })).toThrow('mip_rel_gap that is not a number')
    expect(() => solve(knapsack(), { start: new Float64Array(1) })).toThrow('1 values where it needs 2')
    expect(() => solve(knapsack(), { start: Float64Array.of(0, NaN) })).toThrow('a starting value that is not a number')
    expect(() => solve(Object.assign(knapsack(), { offset: NaN }))).toThrow('an offset that is not a number')
    for (const mip_max_nodes of [1.5, 2 ** 32, Infinity]) {
      expect(() => solve(knapsack(), { options: { mip_max_nodes } })).toThrow(/option/i)
    }
  })

  test('a failed solve names its program and status, watched or not', () => {
    const model = new LinearModel()
    model.integerColumn(-1e21, 0, Infinity)
    for (const watcher of [undefined, {}]) {
      expect(() => solve(model, { watcher })).toThrow('ended the knapsack with model status 15')
    }
  })

  test("a watcher's own error comes through, and the engine goes on working", () => {
    const watcher = { onSolution: () => expect.unreachable('from the watcher') }
    expect(() => solve(knapsack(), { options: { presolve: 'off' }, watcher })).toThrow('from the watcher')
    expect(solve(knapsack()).values[0]).toBeCloseTo(3)
  })
})

test('a library that does not load leaves WebAssembly, with the reason', async () => {
  const { engine, warning } = await loadEngine({ highsLibrary: import.meta.filename })
  expect(engine.name).toBe('wasm')
  expect(say(warning)).toContain(`could not be loaded from ${import.meta.filename}`)
})

test.skipIf(!paths.highsLibrary)('native HiGHS is loaded once a thread', async () => {
  expect((await loadEngine(paths)).engine).toBe((await loadEngine(paths)).engine)
})
