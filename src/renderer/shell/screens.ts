import {
  CalendarCheck,
  ChartLine,
  ClipboardList,
  FileChartColumn,
  GitBranch,
  History,
  House,
  Map,
  Table2,
} from 'lucide-react'
import type { Screen } from '../../api/events'
import { DataScreen } from '../data/data-screen'
import { DemandScreen } from '../demand/demand-screen'
import { PlanScreen } from '../plan/plan-screen'
import { ReportScreen } from '../report/report-screen'
import { RunsScreen } from '../runs/runs-screen'
import { StartScreen } from '../start/start-screen'
import { ThisWeekScreen } from '../this-week/this-week-screen'
import { WhatIfsScreen } from '../what-ifs/what-ifs-screen'
import { WorkOrdersScreen } from '../work-orders/work-orders-screen'

export const SCREEN_VIEWS = {
  start: { Icon: House, Content: StartScreen },
  'this-week': { Icon: CalendarCheck, Content: ThisWeekScreen },
  data: { Icon: Table2, Content: DataScreen },
  demand: { Icon: ChartLine, Content: DemandScreen },
  plan: { Icon: Map, Content: PlanScreen },
  'work-orders': { Icon: ClipboardList, Content: WorkOrdersScreen },
  runs: { Icon: History, Content: RunsScreen },
  'what-ifs': { Icon: GitBranch, Content: WhatIfsScreen },
  report: { Icon: FileChartColumn, Content: ReportScreen },
} satisfies Record<Screen, object>
