import { existsSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { joinLogs } from '../../demand/history/join-logs'
import { writeOutputs } from '../../export/write-outputs'
import { readCase } from '../../import/cases/read-case'
import { msg } from '../../model/message'
import { InputError, type Problem } from '../../model/problems'
import { NO_TABLES } from '../../model/tables'

/** Writes a case as one workbook, or with no case the blank template. Gives the warnings from reading the case. */
export async function writeWorkbook(path: string, casePath?: string): Promise<readonly Problem[]> {
  if (!/\.xlsx$/i.test(path)) throw new InputError(msg('cli.workbook.not-xlsx', { path }))
  if (casePath !== undefined && resolve(casePath) === resolve(path)) {
    throw new InputError(msg('cli.workbook.is-the-case', { path }))
  }
  if (casePath === undefined && existsSync(path)) {
    throw new InputError(msg('cli.workbook.template-exists', { path }))
  }
  const content =
    casePath === undefined ? { tables: NO_TABLES, warnings: [] } : await readCase(casePath, { demand: 'both' })
  // What was derived stays blank, so that the workbook derives it as the case does, and says so.
  const tables = { ...content.tables, settings: { ...content.tables.settings, derived: undefined } }
  const history = 'history' in content && content.history ? joinLogs(content.history) : undefined
  const { caseWorkbook } = await import('../../export/cases/case-workbook')
  await writeOutputs(dirname(path), { [basename(path)]: await caseWorkbook({ ...content, tables, history }) })
  return content.warnings
}
