import { mkdirSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { verbatim } from '../../src/model/message'
import { say } from '../../src/text/say'
import { folderRiskOf } from '../../src/workspace/backups/risky-folders'
import { scratchFolder } from '../support/product'
import { openWorkspace } from '../support/workspace'

const MOUNTS = {
  win32: '',
  linux: [
    '/dev/sda1 / ext4 rw 0 0',
    '//server/depot /mnt/depot\\040share cifs rw 0 0',
    'server:/home /home nfs4 rw 0 0',
    '/dev/sdb1 /home/local ext4 rw 0 0',
  ].join('\n'),
  darwin: ['/dev/disk3s1 on / (apfs, local, journaled)', '//me@server/x on /Volumes/Depot share (smbfs, nodev)'].join(
    '\n',
  ),
}
const SYNCED = [{ folder: 'D:\\Work', service: 'OneDrive' }]

test.each([
  ['win32', 'C:\\Users\\me\\AppData\\Local\\hubshift', 'nothing'],
  ['win32', '\\\\?\\C:\\Depot', 'nothing'],
  ['win32', 'D:\\Workshop', 'nothing'],
  ['win32', 'd:\\work\\plans', 'OneDrive'],
  ['win32', 'C:\\Users\\me\\OneDrive - Parcels Ltd\\Documents', 'OneDrive'],
  ['win32', 'G:\\My Drive', 'Google Drive'],
  ['win32', '\\\\server\\depot', 'network'],
  ['win32', '\\\\?\\UNC\\server\\depot', 'network'],
  ['darwin', '/Users/me/Library/Application Support/hubshift', 'nothing'],
  ['darwin', '/Users/me/Library/Mobile Documents/com~apple~CloudDocs', 'iCloud'],
  ['darwin', '/Users/me/Library/CloudStorage/GoogleDrive-me/x', 'Google Drive'],
  ['darwin', '/Volumes/Depot share/plans', 'network'],
  ['linux', '/srv/Dropbox notes', 'nothing'],
  ['linux', '/home/local/me', 'nothing'],
  ['linux', '/homework', 'nothing'],
  ['linux', '/home/me', 'network'],
  ['linux', '/mnt/depot share', 'network'],
  ['linux', '/srv/Dropbox (Parcels)/plans', 'Dropbox'],
])('on %s, %s is at risk from %s', (platform, folder, risk) => {
  const found = folderRiskOf({ platform, folder, mounts: MOUNTS[platform], synced: SYNCED })
  expect(say(found ?? verbatim('nothing'))).toContain(risk)
})

test('a synced folder is known by its marker, also through a link', async () => {
  const folder = scratchFolder()
  const warning = async (...path) => (await openWorkspace(join(folder, ...path)).call('getSafety')).folderWarning
  mkdirSync(join(folder, 'shared/.stfolder'), { recursive: true })
  symlinkSync(join(folder, 'shared'), join(folder, 'link'), 'junction')
  expect(await warning('link', 'deep', 'a.hubshift')).toMatch(
    /a folder that Syncthing syncs.*the file and its backups folder/,
  )
  expect(await warning('own', 'a.hubshift')).toBeNull()
})
