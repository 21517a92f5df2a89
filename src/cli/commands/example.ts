import { InvalidArgumentError, type Command } from 'commander'
import { citySizeOf, writeExample, type ExampleOptions } from '../../jobs/commands/example'
import { t } from '../../text/say'
import { seedNumber, wholeNumber } from '../options'

function citySize(text: string): ExampleOptions['size'] {
  const size = citySizeOf(text.toUpperCase())
  if (size) return size
  throw new InvalidArgumentError(t('cli.enter.city-size'))
}

export function addExampleCommand(program: Command): void {
  program
    .command('example')
    .description('write an invented city as a case, with a history and scenarios')
    .argument('<dir>', 'a new or empty folder')
    .option('--size <A..E>', 'A has 39 hubs, B 54, C 138, D 421 and E 838', citySize, 'C')
    .option('--weeks <n>', 'weeks of scenarios; with 0, plans are forecast from the history', wholeNumber(0, 104), 3)
    .option('--scenarios <n>', 'scenarios a week (default: 20, or 10 for D and E)', wholeNumber(1, 1000))
    .option('--history-weeks <n>', 'weeks of history (default: 26, or 13 for D and E)', wholeNumber(1, 208))
    .option('--seed <n>', 'the seed of the demand', seedNumber, 1)
    .option('--paper', "the paper's settings and fleet, with no starting stock")
    .action(async (folder: string, options: ExampleOptions) => {
      console.log(t('cli.example.wrote', { ...(await writeExample(folder, options)), folder, weeks: options.weeks }))
    })
}
