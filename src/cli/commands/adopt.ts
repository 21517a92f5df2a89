import type { Command } from 'commander'
import { adoptIntoCase } from '../../jobs/commands/adopt'
import { t } from '../../text/say'
import { monday } from '../options'
import { listUnder, paragraphs, warn } from '../text'

export function addAdoptCommand(program: Command): void {
  program
    .command('adopt')
    .description("write a copy of a case with a what-if's changes made real")
    .argument('<case>', 'a case folder or workbook, which stays as it is')
    .requiredOption('--what-if <file>', 'the JSON file of changes')
    .requiredOption('--out <dir>', 'a folder that holds no case yet')
    .option('--from <date>', 'the Monday from which changes hold (default: the first week to plan)', monday)
    .option('--by <name>', 'who adopts it')
    .action(async (casePath: string, flags: { whatIf: string; out: string; from?: string; by?: string }) => {
      const { whatIf: whatIfPath, out: folder, ...rest } = flags
      const { name, changes, warnings } = await adoptIntoCase({ casePath, whatIfPath, folder, ...rest })
      warn(warnings)
      console.log(paragraphs(listUnder(t('cli.adopt.title', { name }), changes), t('cli.adopt.wrote', { folder })))
    })
}
