import { InvalidArgumentError, type Command } from 'commander'
import { CITY_SIZES, writeExample, type CitySize, type ExampleOptions } from '../../jobs/cases/example'
import { counted } from '../../model/problems'
import { wholeNumber } from '../options'

function citySize(text: string): CitySize {
  const size = CITY_SIZES.find((letter) => letter === text.toUpperCase())
  if (size) return size
  throw new InvalidArgumentError(`Enter one of ${CITY_SIZES.join(', ')}.`)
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
    .option('--seed <n>', 'the seed of the demand', wholeNumber(0, 2 ** 32 - 1), 1)
    .option('--paper', "the paper's settings and fleet, with no starting stock")
    .action(async (folder: string, options: ExampleOptions) => {
      const { hubs, cells, from, scenarios, historyWeeks } = await writeExample(folder, options)
      const ahead =
        options.weeks > 0
          ? `, and ${counted(scenarios, 'scenario')} for ${counted(options.weeks, 'week')} from then`
          : ''
      console.log(`Wrote a city of ${counted(hubs, 'hub')} in ${counted(cells, 'cell')} to ${folder}.`)
      console.log(`It has ${counted(historyWeeks, 'week')} of history before ${from}${ahead}.`)
    })
}
