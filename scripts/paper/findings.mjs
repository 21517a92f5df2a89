// Each of the paper's findings, tested on our results. `rowsOf(study, size)` gives an experiment's rows.
import { SIZES } from './experiments.mjs'
import { number, percent, range, table } from './markdown.mjs'

const HEADINGS = ['The paper finds', 'Holds here', 'Ours']

/** Two methods whose times or gaps are within this share of each other have tied. */
const TIE = 0.1

/** A finding holds if all its checks do, and partly if some do. A check that is undefined could not be told. */
function finding(claim, checks, evidence) {
  if (checks.every((check) => check === undefined)) return [claim, 'Too close to tell', evidence]
  return [claim, checks.every(Boolean) ? 'Yes' : checks.some(Boolean) ? 'Partly' : 'No', evidence]
}

export const findingsTable = (findings) => table(HEADINGS, findings, HEADINGS.length)

export function savingsFindings(rowsOf) {
  const row = (size, km, lookahead) =>
    rowsOf('savings', size).find((one) => one.pooling_km === km && one.lookahead === lookahead)
  const all = SIZES.flatMap((size) => rowsOf('savings', size))
  const alone = all.filter((one) => one.pooling_km === 0)
  const fromPooling = (size) => row(size, 2, 1).cost_savings - row(size, 0, 1).cost_savings
  const gains = (key, lookahead) =>
    SIZES.flatMap((size) => [0, 2].map((km) => row(size, km, lookahead)[key] - row(size, km, lookahead - 1)[key]))
  const [first, second, moves] = [gains('cost_savings', 1), gains('cost_savings', 2), gains('relocation_share', 1)]
  const [small, large] = [['A', 'B', 'C'].map(fromPooling), ['D', 'E'].map(fromPooling)]
  const under = alone.filter((one) => one.cost_savings < one.relocation_potential)
  return [
    finding(
      'Every plan saves cost and capacity, by up to 28% and 26%',
      all.map((one) => one.cost_savings > 0 && one.capacity_savings > 0),
      `Cost ${range(all.map((one) => one.cost_savings))}, capacity ${range(all.map((one) => one.capacity_savings))}`,
    ),
    finding(
      'In A, B and C, most of the saving comes from pooling',
      ['A', 'B', 'C'].map((size) => fromPooling(size) > row(size, 0, 1).cost_savings),
      `${range(
        ['A', 'B', 'C'].map((size) => fromPooling(size) / row(size, 2, 1).cost_savings),
        0,
      )} of it`,
    ),
    finding(
      'Pooling adds much less in D and E: 1 to 3 points, against 7 to 22',
      large.map((gain) => gain < Math.min(...small) / 2),
      `${range(large, 1, ' points')} in D and E, ${range(small, 1, '')} in the others`,
    ),
    finding(
      'Without pooling, savings stay under the relocation potential',
      alone.map((one) => under.includes(one)),
      `In ${under.length} of ${alone.length} plans`,
    ),
    finding(
      "A week's lookahead saves more, by 0.1 to 0.9 points, and moves less",
      [...first.map((gain) => gain >= 0.001), ...moves.map((change) => change < 0)],
      `${range(first, 2, ' points')}; fewer moves in ${moves.filter((change) => change < 0).length} of ${moves.length} pairs`,
    ),
    finding(
      "A second week's lookahead adds little: under half a point",
      second.map((gain) => gain < 0.005),
      range(second, 2, ' points'),
    ),
  ]
}

export function poolingFindings(rowsOf) {
  const rows = rowsOf('pooling', 'C')
  const saved = (km) => rows.find((row) => row.pooling_km === km).cost_savings
  const pooled = rows.filter((row) => row.pooling_km > 0)
  return [
    finding(
      'Savings grow with the pooling distance, then level off',
      [saved(0) < saved(0.5) && saved(0.5) < saved(1), saved(10) - saved(2) < 0.005],
      `${percent(saved(0))} at 0 km, ${percent(saved(1))} at 1 km and ${percent(saved(10))} at 10 km`,
    ),
    finding(
      'Couriers do most of the extra travel',
      pooled.map((row) => row.courier_km > row.rider_km),
      `${range(
        pooled.map((row) => row.courier_km / (row.courier_km + row.rider_km)),
        0,
      )} of it`,
    ),
  ]
}

export function costsFindings(rowsOf) {
  const row = (holding, moves) =>
    rowsOf('costs', 'C').find((one) => one.holding_factor === holding && one.relocation_factor === moves)
  const [highLow, highHigh, lowLow, lowHigh] = [row(2, 0.5), row(2, 2), row(0.5, 0.5), row(0.5, 2)]
  const others = [highLow, highHigh, lowLow]
  const bestOfDearMoves = Math.max(highHigh.cost_savings, lowHigh.cost_savings)
  return [
    finding(
      'Cheap moves save the most, whatever holding costs',
      [highLow, lowLow].map((one) => one.cost_savings > bestOfDearMoves),
      `${percent(highLow.cost_savings)} with dear holding and ${percent(lowLow.cost_savings)} with cheap, against ${percent(highHigh.cost_savings)} with both dear`,
    ),
    finding(
      'Cheap holding with dear moves saves the least and moves the least',
      ['cost_savings', 'relocation_share'].map((key) => others.every((one) => lowHigh[key] < one[key])),
      `It saves ${percent(lowHigh.cost_savings)}, and moves ${percent(lowHigh.relocation_share)} a week`,
    ),
    finding(
      'Cheap holding deploys more modules',
      [lowLow.capacity > highLow.capacity, lowHigh.capacity > highHigh.capacity],
      `${lowLow.capacity} and ${lowHigh.capacity}, against ${highLow.capacity} and ${highHigh.capacity}`,
    ),
  ]
}

export function stabilityFindings(rowsOf) {
  const row = (count) => rowsOf('stability', 'A').find((one) => one.scenarios === count)
  const variation = (count) => row(count).coefficient_of_variation
  return [
    finding(
      'Costs vary less with more scenarios, and 100 bring the variation to 0.5%',
      [variation(100) < variation(5), variation(100) < 0.0055],
      `${percent(variation(5), 2)} with 5 and ${percent(variation(100), 2)} with 100; the mean cost changes by ${percent(row(200).mean_cost / row(100).mean_cost - 1)} from 100 to 200`,
    ),
  ]
}

export function methodsFindings(rowsOf) {
  const row = (method) => rowsOf('methods', 'C').find((one) => one.method === method)
  const isDone = (method) => row(method).stop === 'gap-reached'
  /** By time where both reached the gap, and otherwise by the gap left. */
  const beats = (one, other) => {
    if (isDone(one) !== isDone(other)) return isDone(one)
    const [ours, theirs] = [one, other].map((method) => row(method)[isDone(one) ? 'seconds' : 'gap'])
    return Math.abs(ours - theirs) <= TIE * Math.max(ours, theirs) ? undefined : ours < theirs
  }
  const state = (method) =>
    `${method} ${isDone(method) ? `in ${number(row(method).seconds, 1)} s` : `left at ${percent(row(method).gap, 2)}`}`
  const states = (...methods) => methods.map(state).join(', ')
  return [
    finding('Pareto-optimal cuts help the most', [beats('BP', 'B'), beats('BP', 'BE')], states('BP', 'B', 'BE')),
    finding('The ε-optimal master improves on plain Benders', [beats('BE', 'B')], states('BE', 'B')),
    finding(
      'The two together do best',
      ['B', 'BP', 'BE'].map((other) => beats('BPE', other)),
      states('BPE', 'BP'),
    ),
  ]
}

export function scalingFindings(rowsOf) {
  const seconds = (size, lookahead) =>
    rowsOf('scaling', size).find((row) => row.lookahead === lookahead).seconds_per_week
  const most = (lookahead) => Math.max(...SIZES.map((size) => seconds(size, lookahead) / seconds(size, 0)))
  return [
    finding(
      "838 hubs with two weeks' lookahead take about 3 hours a week, at most",
      [seconds('E', 2) <= 3 * 3600],
      `${number(seconds('E', 2), 1)} s`,
    ),
    finding(
      'One and two weeks of lookahead take at most 2.1 and 3.5 times as long as none',
      [most(1) <= 2.1, most(2) <= 3.5],
      `At most ${number(most(1), 1)} and ${number(most(2), 1)} times`,
    ),
  ]
}
