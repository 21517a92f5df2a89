import { ChevronDown, Compass, Gauge, GitBranch, Truck } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import type { TradeOffKind } from '../../model/trade-offs'
import { navigate } from '../shell/navigation'
import { Button, Menu, MenuItem, t } from '../ui'
import { TradeOffDialog } from '../why/trade-off-dialog'

/** Questions about the plan on screen. */
export function ExploreMenu({ run }: { run: RunSummary }): ReactNode {
  const [kind, setKind] = useState<TradeOffKind>()
  const trigger = (
    <Button icon={Compass}>
      {t('plan-ui.explore')} <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <>
      <Menu trigger={trigger}>
        <MenuItem icon={Gauge} onSelect={() => setKind('risk-target')}>
          {t('plan-ui.risk-target')}
        </MenuItem>
        <MenuItem icon={Truck} onSelect={() => setKind('fewer-moves')}>
          {t('plan-ui.fewer-moves')}
        </MenuItem>
        <MenuItem icon={GitBranch} onSelect={() => navigate('what-ifs', run.whatIf?.whatIfId)}>
          {t('plan-ui.what-if')}
        </MenuItem>
      </Menu>
      {kind && <TradeOffDialog {...{ run, kind }} onClose={() => setKind(undefined)} />}
    </>
  )
}
