import { Check } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { call } from '../api/client'
import { siteChoices } from '../data/site-choices'
import { Changes } from '../imports/changes'
import { ImportReview } from '../imports/import-review'
import { useFilePreview } from '../imports/use-file-preview'
import { openNetwork } from '../shell/preferences'
import { ActionDialog, Button, chooseFiles, counted, DropZone, Notice } from '../ui'
import { checkAnswers, Questions, useAnswersForm } from './questions'

const STEPS = ['Hub list', 'Carrier export', 'A few questions']

export function NewNetworkDialog({ onClose }: { onClose: () => void }): ReactNode {
  const [step, setStep] = useState(0)
  const [hubsFile, setHubsFile] = useState<File | null>(null)
  const [historyFile, setHistoryFile] = useState<File | null>(null)
  const [isLeaving, setLeaving] = useState(false)
  const hubs = useFilePreview(hubsFile, { table: 'hubs' })
  const hubsPreview = hubs.ready ?? undefined
  const history = useFilePreview(hubsPreview ? historyFile : null, { table: 'history', hubsPreview })
  const hubList = hubs.preview?.hubList
  const form = useAnswersForm()
  const [reading, setFile] = step === 0 ? [hubs, setHubsFile] : [history, setHistoryFile]

  async function goOn(): Promise<false> {
    if (step === 0 && hubList && form.texts.lat === '') {
      form.set({ lat: hubList.centre.lat.toFixed(5), lon: hubList.centre.lon.toFixed(5) })
    }
    const checked = step === 2 && checkAnswers(form)
    if (checked) {
      const previews = { hubsPreview: hubsPreview!, historyPreview: history.ready ?? undefined }
      const { networkId } = await call('createNetwork', { ...checked, ...previews })
      await openNetwork(networkId, history.ready ? 'plan' : 'this-week')
    }
    setStep(Math.min(2, step + 1))
    return false
  }

  function skipHistory(): void {
    setHistoryFile(null)
    setStep(2)
  }

  const aside = (
    <>
      {step > 0 && <Button onClick={() => setStep(step - 1)}>Back</Button>}
      {step < 2 && reading.file && (
        <Button onClick={() => void chooseFiles().then(([file]) => file && setFile(file))}>Choose another file…</Button>
      )}
      {step === 1 && (
        <Button variant="quiet" onClick={skipHistory}>
          Add the export later
        </Button>
      )}
    </>
  )
  return (
    <ActionDialog
      title="New network"
      description={<Steps step={step} />}
      size="large"
      action={step === 2 ? 'Create the network' : 'Next'}
      isDisabled={step < 2 && !reading.ready}
      aside={aside}
      onAction={goOn}
      onClose={() => (hubsFile ? setLeaving(true) : onClose())}
    >
      {step === 2 && hubsPreview && hubList ? (
        <Questions {...{ form, hubsPreview, hubList }} />
      ) : reading.file ? (
        <ImportReview key={step} reading={reading} hubs={siteChoices(hubList?.hubs ?? [])}>
          {step === 0 && hubList ? (
            <Notice tone="good" title={`Found ${counted(hubList.hubs.length, 'hub')} in ${reading.file.name}.`}>
              {!hubList.hasStock &&
                'The list does not say how many modules each has, so the first plan will suggest that.'}
            </Notice>
          ) : (
            reading.preview && <Changes preview={reading.preview} />
          )}
        </ImportReview>
      ) : (
        <FileStep step={step} onFile={setFile} />
      )}
      {isLeaving && (
        <ActionDialog
          title="Leave without creating the network?"
          description="Your files stay as they are. Your answers are not kept."
          action="Leave"
          isDestructive
          onAction={async () => onClose()}
          onClose={() => setLeaving(false)}
        />
      )}
    </ActionDialog>
  )
}

function Steps({ step }: { step: number }): ReactNode {
  return (
    <span className="wizard-steps">
      {STEPS.map((title, index) => (
        <span key={title} aria-current={index === step ? 'step' : undefined}>
          <span className="step-number" data-state={index < step ? 'done' : index === step ? 'current' : undefined}>
            {index < step ? <Check aria-label="Done:" /> : index + 1}
          </span>
          {title}
        </span>
      ))}
    </span>
  )
}

function FileStep({ step, onFile }: { step: number; onFile: (file: File) => void }): ReactNode {
  return (
    <div className="import-waiting stack">
      <DropZone
        title={step === 0 ? 'Drop your list of hubs here' : 'Drop an export from your carrier here'}
        size="large"
        isPrimary
        onFiles={([file]) => onFile(file)}
      >
        {step === 0
          ? 'An Excel or CSV file with a row for each hub: its name and its coordinates, and if you have them, its address and how many modules it holds. The headings can be your own.'
          : 'Parcels in and out, scans, or counts by hour or day, just as the carrier sends them. The more weeks it covers, the better the forecast.'}
      </DropZone>
    </div>
  )
}
