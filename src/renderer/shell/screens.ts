import {
  CalendarCheck,
  ChartLine,
  ClipboardList,
  FlaskConical,
  GitBranch,
  History,
  House,
  Map as MapIcon,
  Table2,
  type LucideIcon,
} from 'lucide-react'
import type { ComponentType } from 'react'
import type { Screen } from '../../api/events'
import { DataScreen } from '../data/data-screen'
import { DemandScreen } from '../demand/demand-screen'
import { PlanScreen } from '../plan/plan-screen'
import { RunsScreen } from '../runs/runs-screen'
import { StudiesScreen } from '../study/studies-screen'
import { ThisWeekScreen } from '../this-week/this-week-screen'
import { WhatIfsScreen } from '../what-ifs/what-ifs-screen'
import { WorkOrdersScreen } from '../work-orders/work-orders-screen'
import type { ScreenProps } from './navigation'

export const SCREEN_ICONS: Record<Screen, LucideIcon> = {
  start: House,
  'this-week': CalendarCheck,
  data: Table2,
  demand: ChartLine,
  plan: MapIcon,
  'work-orders': ClipboardList,
  runs: History,
  studies: FlaskConical,
  'what-ifs': GitBranch,
}

export const NETWORK_SCREENS: Record<Exclude<Screen, 'start'>, ComponentType<ScreenProps>> = {
  'this-week': ThisWeekScreen,
  data: DataScreen,
  demand: DemandScreen,
  plan: PlanScreen,
  'work-orders': WorkOrdersScreen,
  runs: RunsScreen,
  studies: StudiesScreen,
  'what-ifs': WhatIfsScreen,
}
