// The types of the answers of the workbench and of attended certification.

import type { DecodedShape } from './shapes.js';

/** A line of a sequence diagram: a note, or a message that a session sent to the venue or received from it. */
export type TranscriptShape =
  | { readonly kind: 'note'; readonly text: string }
  | (DecodedShape & { readonly kind: 'sent' | 'received'; readonly session: string; readonly isMarked: boolean });

export interface ScriptResultShape {
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'warned' | 'skipped';
  /** Why it failed. */
  readonly detail: readonly string[];
  readonly transcript: readonly TranscriptShape[];
}

export interface LogShape {
  readonly messageCount: number;
  readonly findingCount: number;
  /** The first messages of the log. */
  readonly messages: readonly (DecodedShape & {
    readonly line: number;
    /** The line and the message's number, if the line holds several messages. */
    readonly place?: string;
    readonly route: string;
    readonly clOrdId: string;
  })[];
  readonly findings: readonly {
    readonly line: number;
    /** The line and the message's number, if the line holds several messages. */
    readonly place?: string;
    readonly rule: string;
    readonly party: string;
    readonly text: string;
  }[];
  readonly notes: readonly string[];
}

export interface WorkbenchShape {
  /** The sessions that the workbench is connected as. */
  readonly sessions: readonly string[];
}

/** What the tester is asked to read from the OMS before a case can pass. */
export interface QuestionShape {
  /** The names of the orders to report on. With none, the question is whether the OMS shows that it is logged on. */
  readonly orders: readonly string[];
  readonly statuses: readonly string[];
}

export interface CaseShape {
  readonly name: string;
  readonly status: 'waiting' | 'running' | 'passed' | 'failed' | 'warned' | 'skipped';
  readonly steps: readonly { readonly kind: 'do' | 'note'; readonly text: string; readonly done: boolean }[];
  /** Why it failed or was skipped. */
  readonly detail: readonly string[];
  /** True if it failed because the OMS sent another order than the one that the tester was asked for. */
  readonly wrongOrder?: boolean;
}

export interface CertificationShape {
  readonly suites: readonly { readonly name: string; readonly cases: number }[];
  readonly run: {
    readonly compId: string;
    readonly fixPort: number;
    readonly lastRefusal?: string;
    /** Null while the certification is running. */
    readonly verdict: string | null;
    readonly cases: readonly CaseShape[];
    readonly question?: QuestionShape;
  } | null;
}
