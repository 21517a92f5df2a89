// Which files of a conda environment the packed app needs, so that native HiGHS loads on a computer that has nothing else.
import { readdirSync, readFileSync, realpathSync } from 'node:fs'
import { basename, join } from 'node:path'

const HIGHS = { win32: 'highs.dll', darwin: 'libhighs.dylib', linux: 'libhighs.so' }
const SHARED_LIBRARY = /\.(dll|dylib|so(\.\d+)*)$/i
/** Part of Windows since 10. */
const SYSTEM_PACKAGES = ['ucrt']

/** The environment's record of `highs`, and of every package that it depends on. */
function packagesFor(prefix) {
  const folder = join(prefix, 'conda-meta')
  const records = readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .map((name) => JSON.parse(readFileSync(join(folder, name), 'utf8')))
    .filter(({ name }) => !SYSTEM_PACKAGES.includes(name))
  const needed = new Set(records.filter(({ name }) => name === 'highs'))
  for (const { depends } of needed) {
    const names = depends.map((spec) => spec.split(' ')[0])
    for (const record of records) if (names.includes(record.name)) needed.add(record)
  }
  return [...needed]
}

/**
 * HiGHS, and the libraries that it or they load, as `{ name, path, record }`. All three systems' formats hold those names
 * as C strings, so no tool is needed to find them.
 */
export function highsLibraries(prefix, platform = process.platform) {
  const offered = packagesFor(prefix).flatMap((record) =>
    record.files
      .map((file) => file.replaceAll('\\', '/'))
      .filter((file) => SHARED_LIBRARY.test(file))
      .map((file) => ({ name: basename(file), path: realpathSync(join(prefix, file)), record })),
  )
  const needed = offered.filter(({ name }) => name === HIGHS[platform]).slice(0, 1)
  if (needed.length === 0) throw new Error(`${prefix} has no ${HIGHS[platform]}.`)
  for (const { path } of needed) {
    const content = readFileSync(path, 'latin1').toLowerCase()
    for (const library of offered) {
      const isTaken = needed.some(({ name, path }) => name === library.name || path === library.path)
      if (!isTaken && content.includes(`${library.name.toLowerCase()}\0`)) needed.push(library)
    }
  }
  return needed
}
