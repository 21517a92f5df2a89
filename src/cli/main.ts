import { Command, CommanderError } from 'commander'
import { version } from '../../package.json'
import { childProcessLauncher } from '../jobs/child-process-launcher'
import { findInstallation } from '../jobs/installation'
import { InputError } from '../model/problems'
import { say, t } from '../text/say'
import { addAppCommands } from './app'
import { addAdoptCommand } from './commands/adopt'
import { addCompareCommand } from './commands/compare'
import { addDoctorCommand } from './commands/doctor'
import { addEditCommand } from './commands/edit'
import { addExampleCommand } from './commands/example'
import { addExportCommand } from './commands/export'
import { addForecastCommand } from './commands/forecast'
import { addPlanCommand } from './commands/plan'
import { addReadCommand } from './commands/read'
import { addSetupCommand } from './commands/setup'
import { addStudyCommand } from './commands/study'
import { addTradeOffCommands } from './commands/trade-offs'
import { addWhyCommand } from './commands/why'
import { addWorkbookCommand } from './commands/workbook'

const BAD_INPUT = 2
const OUR_FAULT = 1

function exitStatusOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT
  if (error instanceof InputError) {
    console.error(say(error.text))
    return BAD_INPUT
  }
  console.error(t('cli.our-fault'))
  console.error(error instanceof Error ? (error.stack ?? error.message) : error)
  return OUR_FAULT
}

const program = new Command('hubshift')
  .description('Plans weekly moves of locker modules between parcel hubs.')
  .version(version)
  .exitOverride()

const launcher = childProcessLauncher(findInstallation(__dirname))
addPlanCommand(program, launcher)
addEditCommand(program, launcher)
addCompareCommand(program)
addAdoptCommand(program)
addWhyCommand(program, launcher)
addTradeOffCommands(program, launcher)
addReadCommand(program)
addForecastCommand(program)
addStudyCommand(program, launcher)
addExampleCommand(program)
addExportCommand(program, launcher)
addWorkbookCommand(program)
addAppCommands(program)
addDoctorCommand(program, launcher)
addSetupCommand(program, launcher.installation)

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error)
})
