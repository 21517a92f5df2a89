import type { Network } from '../../model/network'
import type { Window } from '../window'
import type { ExtensiveForm } from './extensive-form'

const LINES_PER_CHUNK = 20_000

/** The extensive form as free-format MPS, in chunks of text. Its opening comments say what the names mean. */
export function* mpsChunks(network: Network, window: Window, form: ExtensiveForm): Generator<string> {
  let lines: string[] = []
  for (const line of mpsLines(network, window, form)) {
    if (lines.push(line) < LINES_PER_CHUNK) continue
    yield `${lines.join('\n')}\n`
    lines = []
  }
  yield lines.map((line) => `${line}\n`).join('')
}

/** A comment must be one short line of ASCII, whatever the site is called. */
function quoted(id: string): string {
  const escape = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`
  return JSON.stringify(id)
    .replace(/[^ -~]/g, escape)
    .slice(0, 200)
}

function* mpsLines(
  network: Network,
  window: Window,
  { model, stockColumns, moveColumns }: ExtensiveForm,
): Generator<string> {
  const names = new Map<number, string>()
  stockColumns.forEach((columns, week) =>
    columns.forEach((column, site) => names.set(column, `S_${week + 1}_${site + 1}`)),
  )
  moveColumns.forEach((moves, week) => {
    for (const { from, to, column } of moves) names.set(column, `R_${week + 1}_${from + 1}_${to + 1}`)
  })
  const nameOf = (column: number): string => names.get(column) ?? `x${column}`

  yield '* S_week_site is stock, R_week_from_to is modules moved, and x is pooled or consigned volume, or a gain in stock.'
  for (const [week, { demand }] of window.weeks.entries()) yield `* week ${week + 1}: ${demand.week}`
  for (const [site, { id }] of network.sites.entries()) yield `* site ${site + 1}: ${quoted(id)}`
  yield 'NAME hubshift'
  yield 'ROWS'
  yield ' N cost'
  const { rowLower, rowUpper } = model
  for (let row = 0; row < model.rowCount; row++) {
    yield ` ${rowLower[row] === rowUpper[row] ? 'E' : rowUpper[row] === Infinity ? 'G' : 'L'} r${row}`
  }

  yield 'COLUMNS'
  const { starts, indices, values } = model.columnsFrom(0, 0, model.rowCount)
  // The integer columns come first.
  yield "    MARKER 'MARKER' 'INTORG'"
  for (let column = 0; column < model.columnCount; column++) {
    if (column === model.integerColumns.length) yield "    MARKER 'MARKER' 'INTEND'"
    const name = nameOf(column)
    yield `    ${name} cost ${model.cost[column]}`
    for (let at = starts[column]; at < starts[column + 1]; at++) yield `    ${name} r${indices[at]} ${values[at]}`
  }

  yield 'RHS'
  for (let row = 0; row < model.rowCount; row++) {
    const side = rowUpper[row] === Infinity ? rowLower[row] : rowUpper[row]
    if (side !== 0) yield `    rhs r${row} ${side}`
  }

  // Some readers take an integer column with no upper bound for a binary one, so each gets both of its bounds.
  yield 'BOUNDS'
  for (const column of model.integerColumns) {
    const upper = model.columnUpper[column]
    yield ` LO bound ${nameOf(column)} ${model.columnLower[column]}`
    yield upper === Infinity ? ` PL bound ${nameOf(column)}` : ` UP bound ${nameOf(column)} ${upper}`
  }
  yield 'ENDATA'
}
