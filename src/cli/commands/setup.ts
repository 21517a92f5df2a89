import type { Command } from 'commander'
import { InputError } from '../../model/problems'
import type { Installation } from '../../jobs/protocol'

export function addSetupCommand(program: Command, { buildFolder }: Installation): void {
  program
    .command('setup')
    .description('fetch native HiGHS, and a newer Node if this one is too old; the only command that uses the network')
    .option('--quiet', 'say nothing if there is nothing to do')
    .action(async ({ quiet }: { quiet?: boolean }) => {
      const { fetchPrograms } = await import('../setup/fetch-programs')
      let failures: string[]
      try {
        failures = fetchPrograms(buildFolder)
      } catch (error) {
        const { syscall, message } = error as NodeJS.ErrnoException
        if (!syscall) throw error
        throw new InputError(`Set-up cannot write its files (${message}). HUBSHIFT_HOME can name another home folder.`)
      }
      if (failures.length > 0) {
        throw new InputError(
          `Set-up could not fetch ${failures.join(' or ')}. Check the network and run it again. ` +
            'Meanwhile, "hubshift doctor" says what works.',
        )
      }
      if (!quiet) console.log('Set-up is done. "hubshift doctor" says what is in use.')
    })
}
