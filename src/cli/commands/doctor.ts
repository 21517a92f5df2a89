import type { Command } from 'commander'
import type { JobLauncher } from '../../jobs/protocol'
import { textOf } from '../text'

export function addDoctorCommand(program: Command, launcher: JobLauncher): void {
  program
    .command('doctor')
    .description('say which engine, Node and Electron are in use, and what to do about any that is missing')
    .action(async () => {
      const { examine } = await import('../setup/examine')
      for (const [part, finding] of await examine(launcher)) console.log(textOf(part).padEnd(10) + textOf(finding))
    })
}
