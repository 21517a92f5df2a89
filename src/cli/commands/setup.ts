import type { Command } from 'commander'
import type { JobLauncher } from '../../jobs/protocol'
import { listOf, msg, type Message } from '../../model/message'
import { InputError } from '../../model/problems'
import { t } from '../../text/say'

export function addSetupCommand(program: Command, { installation }: JobLauncher): void {
  program
    .command('setup')
    .description('fetch native HiGHS, and a newer Node if this one is too old; the only command that uses the network')
    .option('--quiet', 'say nothing if there is nothing to do')
    .action(async ({ quiet }: { quiet?: boolean }) => {
      const { fetchPrograms } = await import('../setup/fetch-programs')
      let failures: Message[]
      try {
        failures = fetchPrograms(installation.buildFolder)
      } catch (error) {
        const { syscall, message } = error as NodeJS.ErrnoException
        if (!syscall) throw error
        throw new InputError(msg('setup.cannot-write', { cause: message }))
      }
      if (failures.length > 0) throw new InputError(msg('setup.cannot-fetch', { programs: listOf(failures, 'or') }))
      if (!quiet) console.log(t('setup.done'))
    })
}
