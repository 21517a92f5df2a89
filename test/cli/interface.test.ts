// What other people's scripts rely on. Each line of interface.txt is a promise: add lines, and never take one away.
// To add what is new, run this test with HUBSHIFT_PIN=1.
import { execFile } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { givenSettingsSchema } from '../../src/model/settings'
import { HUBS, townCase } from '../renderer/town'
import { dice } from '../support/networks'
import { bin, root, scratchFolder, testCase } from '../support/product'

const PINNED = join(root, 'test/cli/interface.txt')
const run = async (...args) => (await promisify(execFile)(process.execPath, [bin, ...args])).stdout

/** The entries of one section of a help text, each on one line. */
function entriesOf(help, heading) {
  const section = new RegExp(`^${heading}:\n((?: .*\n)+)`, 'm').exec(help)?.[1] ?? ''
  return section
    .split(/^ {2}(?=\S)/m)
    .slice(1)
    .map((entry) => entry.replace(/\s*\n\s*/g, ' '))
}

async function commandsUnder(...words) {
  const help = await run(...words, '--help')
  const command = ['hubshift', ...words].join(' ')
  const usage = /^Usage:.*/.exec(help)[0]
  // The required arguments share a line, so that adding one breaks the promise too.
  const lines = [[command, ...(usage.match(/<[\w-]+>/g) ?? [])].join(' ')]
  for (const optional of usage.match(/\[(?!options|command)[\w-]+\]/g) ?? []) lines.push(`${command} ${optional}`)
  for (const option of entriesOf(help, 'Options')) {
    const [, flags, value] = /^(-[\w-]+(?:, -[\w-]+)*)( [<[])?/.exec(option)
    const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(option)?.[1].match(/[^", ]+/g) ?? []
    for (const flag of flags.split(', ').filter((name) => !['-h', '--help'].includes(name))) {
      lines.push(
        `${command} ${flag}${value ? ' VALUE' : ''}`,
        ...choices.map((choice) => `${command} ${flag} ${choice}`),
      )
    }
  }
  const names = entriesOf(help, 'Commands').flatMap((entry) => entry.split(' ')[0].split('|'))
  const below = names.filter((name) => name !== 'help').map((name) => commandsUnder(...words, name))
  return [...lines, ...(await Promise.all(below)).flat()]
}

/** Each field with its type. A site's id stands as `*`. */
function fieldsOf(value, path, sites) {
  if (value === null) return [path]
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => fieldsOf(item, `${path}[]`, sites))]
  if (typeof value !== 'object') return [path, `${path}: ${typeof value}`]
  const fields = Object.entries(value).map(([key, field]) =>
    fieldsOf(field, `${path} ${sites.has(key) ? '*' : key}`, sites),
  )
  return [path, ...fields.flat()]
}

async function planFields([source, ...flags]) {
  const out = scratchFolder()
  await run('plan', source, '--out', out, '--threads', '1', ...flags)
  const plan = JSON.parse(readFileSync(join(out, 'plan.json'), 'utf8'))
  return fieldsOf(plan, 'plan.json', new Set(Object.keys(plan.starting_modules)))
}

function expectPinned(start, found) {
  const pinned = readFileSync(PINNED, 'utf8').split('\n').filter(Boolean)
  if (process.env.HUBSHIFT_PIN) {
    const lines = [...new Set([...pinned, ...found])]
    writeFileSync(
      PINNED,
      `${lines
        .filter((line) => !lines.some((other) => other.startsWith(`${line}: `)))
        .sort()
        .join('\n')}\n`,
    )
  }
  const promised = pinned.filter((line) => line.startsWith(start))
  expect(promised.length).toBeGreaterThan(20)
  expect(promised.filter((line) => !found.includes(line))).toEqual([])
}

test('no command, argument, flag or choice has gone', async () => {
  expectPinned('hubshift', await commandsUnder())
})

test('no field of plan.json has gone, or changed its type', async () => {
  const { whole } = dice(1)
  const history = townCase()['history.csv'].replace(/\d+$/gm, (parcels) => whole(0, 2 * parcels))
  const townWith = (files) => {
    const folder = scratchFolder()
    for (const [name, content] of Object.entries({ ...townCase(), 'history.csv': history, ...files }))
      writeFileSync(join(folder, name), content)
    return folder
  }
  const ruled = townWith({
    'rules.csv': `hub_id,from,to,max_modules\n${HUBS[0].id},2027-02-15,2027-02-28,1`,
    'events.csv': 'from,to,factor\n2027-02-22,2027-02-28,2',
  })
  // Only a plan that is fitted to its scenarios has advice.
  const fitted = [townWith({}), '--set', 'scenario_count=1', '--set', 'consignment_cost=100000']
  expectPinned('plan.json', (await Promise.all([[ruled], fitted, [testCase('relay')]].map(planFields))).flat())
})

test('no setting has gone, since --set and settings.json name them', () => {
  expectPinned(
    'setting',
    Object.keys(givenSettingsSchema.shape).map((name) => `setting ${name}`),
  )
})
