import Sqlite from 'better-sqlite3'
import { expect, onTestFinished, test } from 'vitest'
import { headlineOf } from '../../src/model/headline'
import { isMessage } from '../../src/model/message'
import { fromSentence } from '../../src/model/old-sentences'
import { Store } from '../../src/store/store'
import { say, worded } from '../../src/text/say'
import { fixtureWorkspace } from '../support/fixtures'

/** The released workspace, upgraded after `sql` has been run on it. */
function upgraded(sql = '', ...values) {
  const path = fixtureWorkspace('3-overrules')
  const old = new Sqlite(path)
  if (sql) old.prepare(sql).run(...values)
  old.close()
  const store = new Store(path)
  onTestFinished(() => store.db.close())
  return store
}

test.each([
  ['max_moved_per_week is too low for hub_7 by 2027-01-04.', '“The crew can move” is too low for hub_7 by 4 Jan 2027.'],
  ['Enter the date under "closes".', 'Enter the date under “Last day open” in Data › Hubs.'],
  ['Found "2027-01-04" in 2027-01-04.csv; enter a date such as 2027-01-04.'],
  ["{hub} <b>isn't</b> my_pooling_km, or 2027-02-99"],
])('"%s" reads the same in a file, and as it did on screen', (text, onScreen = text) => {
  expect([say(fromSentence(text)), say(fromSentence(text), 'screen')]).toEqual([text, onScreen])
})

test('no stored sentence is left as a string', () => {
  const { runs, imports, orders, whatIfs, studies, tradeOffs } = upgraded()
  const all = runs.list(1)
  const curves = all.flatMap(({ id }) => tradeOffs.get(id, 'fewer-moves') ?? [])
  const plans = all.flatMap(({ id }) => [runs.plan(id), ...tradeOffs.plans(id, 'fewer-moves')])
  const findings = [...curves, studies.result({ networkId: 1, study: 'replay' })]
  const kinds = {
    summaries: imports.list(1).map(({ summary }) => summary),
    orders: orders.list(1).map(({ reason }) => reason),
    adoptions: whatIfs.list(1).flatMap(({ adoption }) => adoption?.changes ?? []),
    whatIfRuns: all.flatMap(({ inputs }) => inputs.whatIf?.changes ?? []),
    warnings: plans.flatMap(({ warnings, assumed, edit_warnings = [] }) => [...warnings, ...assumed, ...edit_warnings]),
    reasons: plans.flatMap(({ weeks }) => weeks.flatMap(({ moves }) => moves.flatMap(({ reason }) => reason ?? []))),
    findings: findings.flatMap(({ title, question, headlines, notes }) => [title, question, ...headlines, ...notes]),
    labels: findings.flatMap(({ tables, charts }) => [tables[0].columns[0].label, charts[0].series[0].name]),
  }
  for (const [kind, messages] of Object.entries(kinds))
    expect([...new Set(messages.map(isMessage))], kind).toEqual([true])
  expect(worded(kinds.adoptions, 'screen')).toEqual(['At Κέντρο, A module at a hub costs 30 USD a week, not 25.'])
  expect(say(kinds.summaries[0], 'screen')).toBe('5,874 records of 5 hubs, 4 Jan 2027 to 14 Feb 2027')
  expect(all.flatMap(({ inputs }) => inputs.naming ?? [])).toEqual([{ name: 'First week, edited', stem: 'First week' }])
})

test('a plan that was cut short before its check is still known to be unchecked', () => {
  const warning = 'The work ended before this plan was checked on fresh scenarios, so it may cost more than it says.'
  const sql = `UPDATE run_details SET plan = json_set(json_remove(plan, '$.validation'), '$.warnings[#]', ?) WHERE run_id = 1`
  const plan = upgraded(sql, warning).runs.plan(1)
  expect([headlineOf(plan).basis, plan.earlier_forecast, say(plan.warnings.at(-1))]).toEqual([
    'unchecked',
    undefined,
    warning,
  ])
})

test('a whole check stays the headline, and its advice names settings by their labels', () => {
  const sql = `UPDATE run_details SET plan = json_set(plan, '$.validation.weeks', json('[]'), '$.validation.advice[0]', ?)`
  const { validation, earlier_forecast } = upgraded(sql, 'Set scenario_count to 800.').runs.plan(1)
  expect(earlier_forecast).toBeUndefined()
  expect(say(validation.advice[0], 'screen')).toBe('Set “Plans are tried against” to 800.')
})

test('a failure keeps its words and its conflict', () => {
  const message = 'No plan for the week of 2027-02-22.'
  const failure = {
    code: 'bad-input',
    message,
    problems: [{ severity: 'error', message, conflict: { week: '2027-02-22' } }],
  }
  const { runs } = upgraded('UPDATE runs SET outcome = ? WHERE id = 1', JSON.stringify({ result: null, failure }))
  const { studies } = upgraded(`INSERT INTO study_attempts VALUES (1, 'fleet', '{}', 3, ?)`, JSON.stringify(failure))
  for (const stored of [runs.get(1).outcome.failure, studies.attempt({ networkId: 1, study: 'fleet' }).failure]) {
    expect(worded(stored)).toEqual(failure)
    expect(say(stored.problems[0].message, 'screen')).toBe('No plan for the week of 22 Feb 2027.')
  }
})

test('one unreadable plan does not keep the workspace from opening', () => {
  const { runs } = upgraded('UPDATE run_details SET plan = substr(plan, 1, 100) WHERE run_id = 1')
  expect(isMessage(runs.plan(2).warnings[0])).toBe(true)
})
