import { ChevronDown, Compass, Gauge, GitBranch, Truck } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { RunSummary } from '../../api/runs'
import type { Settings } from '../../model/settings'
import type { TradeOffKind } from '../../model/trade-offs'
import { navigate } from '../shell/navigation'
import { Button, Menu, MenuItem } from '../ui'
import { TradeOffDialog } from '../why/trade-off-dialog'

/** Questions about the plan on screen. */
export function ExploreMenu({ run, settings }: { run: RunSummary; settings: Settings }): ReactNode {
  const [kind, setKind] = useState<TradeOffKind>()
  const trigger = (
    <Button icon={Compass}>
      Explore <ChevronDown aria-hidden />
    </Button>
  )
  return (
    <>
      <Menu trigger={trigger}>
        <MenuItem icon={Gauge} onSelect={() => setKind('risk-target')}>
          Risk target…
        </MenuItem>
        <MenuItem icon={Truck} onSelect={() => setKind('fewer-moves')}>
          Fewer moves…
        </MenuItem>
        <MenuItem icon={GitBranch} onSelect={() => navigate('what-ifs', run.whatIf?.whatIfId)}>
          What if…
        </MenuItem>
      </Menu>
      {kind && <TradeOffDialog {...{ run, kind, settings }} onClose={() => setKind(undefined)} />}
    </>
  )
}
