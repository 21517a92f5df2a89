// In an example, CASE is a small case, DIR a new folder, and what stands in square brackets is optional.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { hubshift, hubshiftIn, root, scratchFolder } from '../support/product'
import { NOT_RUN } from './not-run'
import { examplesOn, mentionsOn, PAGES, textOf, wordsOf } from './pages'

const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'))
const excuseFor = (line) => Object.keys(NOT_RUN).find((start) => line.startsWith(start))

/** Three hubs with twelve weeks of daily counts, small enough for any study to take a moment. */
function writeCase(folder) {
  const hubs = ['mill', 'park', 'quay']
  const counts = Array.from({ length: 84 }, (_, day) => {
    const date = new Date(Date.UTC(2027, 0, 4 + day)).toISOString().slice(0, 10)
    return hubs.map((hub, at) => `${hub},${date},${20 + 15 * at + ((day * (7 + at)) % 11)}`)
  })
  const files = {
    'hubs.csv': ['hub_id,cell_id,x_km,y_km,modules', ...hubs.map((hub, at) => `${hub},town,${at},0,2`)],
    'depots.csv': ['depot_id,x_km,y_km,modules', 'yard,0,2,4'],
    'history.csv': ['hub_id,hour,parcels', ...counts.flat()],
    'settings.json': [JSON.stringify({ period_hours: 24, scenario_count: 5, consignment_cost: 100 })],
  }
  mkdirSync(folder)
  for (const [name, lines] of Object.entries(files)) writeFileSync(join(folder, name), lines.join('\n'))
}

const helps = new Map()

/** What `--help` lists for a command. */
function helpFor(path) {
  const key = path.join(' ')
  if (!helps.has(key)) {
    const { stdout } = hubshift(...path, '--help')
    const listed = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name)
    helps.set(key, {
      commands: listed(stdout.split('\nCommands:\n')[1] ?? '', /^ {2}([a-z][\w-]*)/gm),
      flags: listed(stdout, /^ {2}(?:-\w, )?(--[\w-]+)/gm),
    })
  }
  return helps.get(key)
}

/** `SUITE`, or `SUITE:PART,PART`. */
function isBenchmark(word) {
  const [suite, ...parts] = word.split(/[:,]/)
  const file = `bench/suites/${suite}.mjs`
  return existsSync(join(root, file)) && parts.every((part) => new RegExp(`^  '?${part}'?: `, 'm').test(textOf(file)))
}

/** The words of a line that name no command, flag, script, suite or test of ours. */
function unknownIn(line) {
  const [program, ...words] = wordsOf(line.replace(/[[\]]/g, ''))
  const flags = words.filter((word) => /^--\w/.test(word)).map((word) => word.split('=')[0])
  const isName = (word) => /^[a-z]/.test(word ?? '')
  if (program === 'hubshift') {
    const path = []
    for (let word; isName((word = words[path.length])) && helpFor(path).commands.length > 0; path.push(word)) {
      if (!helpFor(path).commands.includes(word)) return [word]
    }
    return flags.filter((flag) => !helpFor(path).flags.includes(flag))
  }
  if (program !== 'npm') return [program]
  const name = words[0] === 'run' ? words[1] : words[0]
  if (!scripts[name]) return ['install', 'pack', 'ci'].includes(words[0]) ? [] : [name]
  const names = words.includes('--') ? words.slice(words.indexOf('--') + 1).filter(isName) : []
  if (name === 'bench') return names.filter((suite) => !isBenchmark(suite))
  if (name === 'test') return names.filter((start) => !TESTS.some((path) => path.startsWith(start)))
  const source = textOf(
    name === 'dist' ? 'scripts/dist/pack.mjs' : (/\S+\.mjs$/.exec(scripts[name])?.[0] ?? 'package.json'),
  )
  return flags.filter((flag) => !new RegExp(`\\b${flag.slice(2)}'?: \\{ type`).test(source))
}

const TESTS = readdirSync(join(root, 'test'), { recursive: true }).map((path) => `test/${path.replaceAll('\\', '/')}`)

describe.each(PAGES.filter((page) => examplesOn(page).length + mentionsOn(page).length > 0))('%s', (page) => {
  test('names only commands and flags that exist', () => {
    const lines = [...examplesOn(page), ...mentionsOn(page)]
    expect(lines.flatMap((line) => unknownIn(line).map((word) => `${word} in: ${line}`))).toEqual([])
  })

  const examples = examplesOn(page).filter((line) => !excuseFor(line))
  if (examples.length === 0) return
  test('has examples that work, one after another', () => {
    const folder = scratchFolder()
    writeCase(join(folder, 'CASE'))
    for (const [at, line] of examples.entries()) {
      const [program, ...args] = wordsOf(line.replace(/\s*\[.*?\]/g, '').replace(/\bDIR\b/g, `DIR-${at}`))
      expect(program, `Add "${line}" to test/docs/not-run.ts`).toBe('hubshift')
      const { status, stderr } = hubshiftIn(folder, ...args)
      expect(status, `${line}\n${stderr}`).toBe(0)
    }
  })
})

test('a wrong command, study, flag, script or suite is noticed', () => {
  const lines = {
    'hubshift plot CASE': 'plot',
    'hubshift study saving CASE': 'saving',
    'hubshift plan CASE [--week 2] --out DIR': '--week',
    'npm run distribute': 'distribute',
    'npm run dist -- --zip': '--zip',
    'npm run bench -- solvers': 'solvers',
  }
  expect(Object.keys(lines).flatMap(unknownIn)).toEqual(Object.values(lines))
})

test('each excuse for not running an example is still needed', () => {
  const used = PAGES.flatMap(examplesOn).map(excuseFor)
  expect(Object.keys(NOT_RUN).filter((start) => !used.includes(start))).toEqual([])
})

test('the page of commands has each one', () => {
  const named = textOf('docs/reference/commands.md').match(/(?<=^\|[^|]*`)[a-z-]+/gm)
  expect(helpFor([]).commands.filter((name) => name !== 'help' && !named.includes(name))).toEqual([])
})
