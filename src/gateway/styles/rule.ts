import type { MarketEvent } from '../../market/model/events.js';
import type { MarketPort } from '../market-port.js';
import type { PendingRequests } from '../pending-requests.js';
import type { ReportMaker } from '../reports/report-maker.js';
import type { Report } from '../reports/report.js';
import type { Style } from './style.js';

/** What a style rule may look at, besides the report itself. */
export interface Situation {
  readonly market: MarketPort;
  readonly reports: ReportMaker;
  readonly client: { readonly style: Style; readonly pending: PendingRequests };
  /** All the events of the command that caused the report. It is empty for a report that no command caused. */
  readonly events: readonly MarketEvent[];
}

/** One reporting convention of a venue. */
export interface StyleRule {
  /** Undefined for a rule that no style turns on. */
  readonly isOn?: (style: Style) => boolean;
  /** Returns the report, or the reports, to send in place of `report`. */
  readonly apply: (report: Report, situation: Situation) => Report | readonly Report[];
}
