import { useState, type ReactNode } from 'react'
import type { SourceQuestion } from '../../api/imports'
import { Button, t } from '../ui'
import { SourceField } from './export-table'
import type { FileReading } from './use-file-preview'

/** Answers which source a file is from, and names the earlier exports that have none in the same go. */
export function SourceAnswer({ question, reading }: { question: SourceQuestion; reading: FileReading }): ReactNode {
  const { known, asksOwn, hasUnnamed } = question
  const [own, setOwn] = useState('')
  const [earlier, setEarlier] = useState('')
  const isWhole = (asksOwn ? own : earlier).trim() !== ''
  function send(): void {
    if (!isWhole) return
    if (asksOwn) reading.answer({ source: own.trim() })
    if (earlier.trim()) reading.say({ earlierSource: earlier })
  }
  return (
    <>
      <div className="row problem-answers">
        {asksOwn && hasUnnamed && (
          <Button onClick={() => reading.answer({ source: '' })}>{t('exports.same-source')}</Button>
        )}
        {known.map((source) => (
          <Button
            key={source}
            onClick={() => (asksOwn ? reading.answer({ source }) : reading.say({ earlierSource: source }))}
          >
            {t('exports.from-source', { asksOwn, source })}
          </Button>
        ))}
        {!asksOwn && <Button onClick={() => reading.say({ earlierSource: '' })}>{t('exports.leave-unnamed')}</Button>}
      </div>
      <div className="row problem-answers">
        {asksOwn && (
          <SourceField label={t('exports.own-source')} known={known} value={own} onChange={setOwn} onEnter={send} />
        )}
        {hasUnnamed && (
          <SourceField
            label={t('exports.earlier-source')}
            known={known}
            value={earlier}
            onChange={setEarlier}
            onEnter={send}
          />
        )}
        <Button disabled={!isWhole} onClick={send}>
          {t('import-review.apply')}
        </Button>
      </div>
    </>
  )
}
