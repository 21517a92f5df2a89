import { expect, test } from 'vitest'
import { outdatedBackups } from '../../src/model/backups'

/** Day 4 is a Monday. */
const at = (day, hour = 12) => new Date(2027, 0, day, hour)
const backup = (kind, day, hour = 12) => ({ backupId: `${day}:${hour}`, kind, madeAt: at(day, hour).toISOString() })

function kept(backups, now) {
  const outdated = outdatedBackups(backups, now)
  return backups.filter((one) => !outdated.includes(one)).map(({ backupId }) => backupId)
}

test('pruning after each backup leaves the last 7 days, the last 8 weeks, and the start of today', () => {
  let backups = []
  for (let day = 1; day <= 102; day++) {
    for (const hour of [8, 12, 23]) {
      backups.unshift(backup('automatic', day, hour))
      const outdated = outdatedBackups(backups, at(day, hour))
      backups = backups.filter((one) => !outdated.includes(one))
    }
  }
  const lastOfDays = [101, 100, 99, 98, 97, 96, 94, 87, 80, 73, 66, 59].map((day) => `${day}:23`)
  expect(backups.map(({ backupId }) => backupId)).toEqual(['102:23', '102:8', ...lastOfDays])
})

test('a year away costs no backup', () => {
  const fridays = [50, 43, 36, 29, 22, 15, 8].map((day) => backup('automatic', day))
  expect(outdatedBackups([backup('automatic', 420), ...fridays], at(420))).toEqual([])
})

test('other kinds stay for 8 weeks however many there are, and the last 3 for good', () => {
  const restores = [14, 13, 12, 11, 10].map((day) => backup('before-restore', day))
  expect(kept(restores, at(60))).toHaveLength(5)
  expect(kept([...restores, backup('manual', 1)], at(400))).toEqual(['14:12', '13:12', '12:12', '1:12'])
})
