import { useMutation } from '@tanstack/react-query'
import { ChevronDown, Download as DownloadIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Download } from '../../api/session'
import { STUDY_FORMATS, type StudyFormat } from '../../api/studies'
import { saveAndNotify } from '../shell/downloads'
import { Button, Menu, MenuItem, MenuSeparator, t, toastError } from '../ui'

/** Saves a study's result, or anything else that reads as one. */
export function SaveMenu({ write }: { write: (formats: StudyFormat[]) => Promise<Download> }): ReactNode {
  const writing = useMutation({ mutationFn: write })
  const save = (...formats: StudyFormat[]): void =>
    void writing.mutateAsync(formats).then(saveAndNotify).catch(toastError)
  const trigger = (
    <Button icon={DownloadIcon} isBusy={writing.isPending}>
      {t('ui.save')} <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <Menu trigger={trigger}>
      {STUDY_FORMATS.map((format) => (
        <MenuItem key={format} onSelect={() => save(format)}>
          {t(`study-screen.save.${format}`)}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem onSelect={() => save(...STUDY_FORMATS)}>{t('study-screen.save.all')}</MenuItem>
    </Menu>
  )
}
