/** Tries no suffix, then " (2)", " (3)" and so on, until `named` gives something that is not taken. */
export function firstFree<Names>(
  named: (suffix: string) => Names,
  isTaken: (names: Names) => boolean,
  firstCopy = 1,
): Names {
  for (let copy = firstCopy; ; copy++) {
    const names = named(copy === 1 ? '' : ` (${copy})`)
    if (!isTaken(names)) return names
  }
}
