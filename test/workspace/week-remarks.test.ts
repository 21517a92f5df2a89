import { expect, test, vi } from 'vitest'
import { townCase } from '../renderer/town'
import { openWorkspace, TOWN } from '../support/workspace'

test('a week is judged by the day, and only a week that can be planned is offered', async () => {
  const { addCase } = openWorkspace()
  const [fromHistory, fromScenarios] = [await addCase(townCase()), await addCase(TOWN)]
  for (const [{ ask }, week, today, said, offer] of [
    [fromHistory, '2027-02-15', '2027-02-12', /^$/, null],
    [fromHistory, '2027-02-15', '2027-02-16', /^$/, null],
    [fromHistory, '2027-02-15', '2027-02-17', /well under way/, '2027-02-22'],
    [fromHistory, '2027-02-15', '2027-02-22', /is over.*Import the latest export/, '2027-02-22'],
    [fromHistory, '2027-02-15', '2029-02-22', /is over.*Import the latest export/, null],
    [fromScenarios, '2027-01-04', '2027-01-15', /is over: today is [^.]*\.$/, '2027-01-18'],
    [fromScenarios, '2027-01-04', '2027-01-22', /is over/, null],
  ]) {
    vi.stubEnv('HUBSHIFT_TODAY', today)
    const answer = await ask('getWeekRemarks', { week })
    expect([answer.remarks.join(' '), answer.offer], today).toEqual([expect.stringMatching(said), offer])
  }
})

test('the sample city is never behind the calendar', async () => {
  vi.stubEnv('HUBSHIFT_TODAY', '2040-06-01')
  const { call } = openWorkspace()
  const { networkId } = await call('openSample')
  const { week } = await call('getThisWeek', { networkId })
  expect((await call('getWeekRemarks', { networkId, week })).remarks).toEqual([])
})
