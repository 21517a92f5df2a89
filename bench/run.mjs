// `npm run bench [-- NAME...]`: runs the suites in bench/suites, or those named, and prints a table for each.
// A suite default-exports `async ({ scratch }) => rows`, each `{ name, measured, target, met }`.
import '../scripts/setup.mjs'
import { mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { availableParallelism, cpus, tmpdir, totalmem } from 'node:os'
import { join } from 'node:path'

const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.mjs$/, ''))
const asked = process.argv.slice(2)
const unknown = asked.find((name) => !known.includes(name))
if (unknown) {
  console.error(`There is no suite "${unknown}". The suites are ${known.join(', ')}.`)
  process.exit(2)
}

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`,
)
for (const name of asked.length > 0 ? asked : known) {
  const scratch = mkdtempSync(join(tmpdir(), 'hubshift-bench-'))
  try {
    const rows = await (await import(`./suites/${name}.mjs`)).default({ scratch })
    console.log(`\n## ${name}\n\n| What | Measured | Target | Met |\n| --- | --- | --- | --- |`)
    for (const row of rows) console.log(`| ${row.name} | ${row.measured} | ${row.target} | ${row.met ? 'yes' : 'NO'} |`)
    if (rows.some((row) => !row.met)) process.exitCode = 1
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
