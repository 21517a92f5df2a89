import type { Command } from 'commander'
import { describeProblem } from '../../model/problems'
import { writeWorkbook } from '../../jobs/cases/write-workbook'
import { say } from '../../text/say'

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
      for (const warning of await writeWorkbook(out, casePath))
        console.error(`Warning: ${say(describeProblem(warning))}`)
      console.log(casePath === undefined ? `Wrote ${out}. Its first sheet says what to fill in.` : `Wrote ${out}.`)
    })
}
