// Figures and tables as docs/reference/paper.md writes them.

export const number = (value, decimals = 0) =>
  value.toLocaleString('en-US', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace('-', '−')

export const percent = (share, decimals = 1) => `${number(100 * share, decimals)}%`

/** The least and the most of some shares, in per cent or in points. */
export function range(shares, decimals = 1, unit = '%') {
  const ends = [Math.min(...shares), Math.max(...shares)].map((share) => number(100 * share, decimals))
  return `${[...new Set(ends)].join(' to ')}${unit}`
}

/** The first `textColumns` stand to the left, and the others to the right. */
export function table(headings, rows, textColumns = 1) {
  const rule = headings.map((_, column) => (column < textColumns ? '---' : '--:'))
  return [headings, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}
