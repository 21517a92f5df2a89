import { useMutation } from '@tanstack/react-query'
import { ChevronDown, Download as DownloadIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Download } from '../../api/session'
import { STUDY_FORMATS, type StudyFormat } from '../../api/studies'
import { saveAndTell } from '../shell/downloads'
import { Button, Menu, MenuItem, MenuSeparator, toastError } from '../ui'

const FORMAT_NAMES: Record<StudyFormat, string> = {
  xlsx: 'Workbook for Excel',
  html: 'Report with charts (HTML)',
  json: 'Figures for programs (JSON)',
}

/** Saves a study's result, or anything else that reads as one. */
export function SaveMenu({ write }: { write: (formats: StudyFormat[]) => Promise<Download> }): ReactNode {
  const writing = useMutation({ mutationFn: write })
  const save = (...formats: StudyFormat[]): void =>
    void writing.mutateAsync(formats).then(saveAndTell).catch(toastError)
  const trigger = (
    <Button icon={DownloadIcon} isBusy={writing.isPending}>
      Save <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <Menu trigger={trigger}>
      {STUDY_FORMATS.map((format) => (
        <MenuItem key={format} onSelect={() => save(format)}>
          {FORMAT_NAMES[format]}
        </MenuItem>
      ))}
      <MenuSeparator />
      <MenuItem onSelect={() => save(...STUDY_FORMATS)}>All three</MenuItem>
    </Menu>
  )
}
