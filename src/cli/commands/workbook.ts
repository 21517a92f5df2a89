import type { Command } from 'commander'
import { writeWorkbook } from '../../jobs/commands/workbook'
import { describeProblem } from '../../model/problems'
import { t } from '../../text/say'
import { warn } from '../text'

export function addWorkbookCommand(program: Command): void {
  program
    .command('workbook')
    .alias('template')
    .description(
      'write a case as one workbook, which serves wherever a case folder does; with no case, a blank template',
    )
    .argument('[case]', 'a case folder or workbook')
    .requiredOption('--out <file.xlsx>', 'the workbook to write')
    .action(async (casePath: string | undefined, { out }: { out: string }) => {
      warn((await writeWorkbook(out, casePath)).map(describeProblem))
      console.log(t(casePath === undefined ? 'cli.workbook.wrote-template' : 'cli.wrote-file', { path: out }))
    })
}
