import { pack, unpack } from '../fix/packed.js';
import type { Client } from '../gateway/client.js';
import type { NotedMap } from '../gateway/noted-map.js';
import type { SentMessages } from '../session/sent-messages.js';

const TABLES = ['orderIds', 'rejections', 'refusedIds', 'requestKeys'] as const;

export type SessionFact =
  /** The facts up to the next of these are about that session. With `afresh`, its sent messages are forgotten. */
  | readonly ['session', { readonly compId: string; readonly afresh?: true }]
  | readonly ['sent', readonly [seqNum: number, msgType: string, sentAt: number, body: string]]
  | readonly ['sequence', readonly [nextInbound: number, nextOutbound: number]]
  /** With no value, the key is gone. */
  | readonly ['known', readonly [table: (typeof TABLES)[number], key: string, value?: unknown]];

interface Mark {
  readonly sent: SentMessages;
  readonly nextInbound: number;
  readonly nextOutbound: number;
}

/** What each session must not forget, as facts. */
export class SessionFacts {
  private readonly marks = new WeakMap<Client, Mark>();

  /** Counts all that a client has now as given. */
  mark(client: Client): void {
    const { sent, nextInbound, nextOutbound } = client.session;
    this.marks.set(client, { sent, nextInbound, nextOutbound });
    for (const table of TABLES) (client[table].changed ??= new Set()).clear();
  }

  hasChanged(client: Client): boolean {
    const { sent, nextInbound, nextOutbound } = client.session;
    const mark = this.marks.get(client);
    if (mark?.sent !== sent || mark.nextInbound !== nextInbound || mark.nextOutbound !== nextOutbound) return true;
    return TABLES.some((table) => client[table].changed?.size);
  }

  /** What has changed since the mark, or with `all`, everything. */
  *facts(client: Client, all: boolean): Generator<SessionFact> {
    const { compId, sent, nextInbound, nextOutbound } = client.session;
    const mark = all ? undefined : this.marks.get(client);
    const goesOn = mark?.sent === sent;
    yield ['session', { compId, afresh: goesOn ? undefined : true }];
    for (let seqNum = goesOn ? mark.nextOutbound : 1; seqNum < nextOutbound; seqNum++) {
      const message = sent.get(seqNum);
      if (!message) continue;
      const { msgType, sentAt } = message;
      yield ['sent', [seqNum, msgType, sentAt, unpack(message)]];
    }
    yield ['sequence', [nextInbound, nextOutbound]];
    for (const table of TABLES) {
      const map = client[table];
      for (const key of (mark && map.changed) ?? map.keys())
        yield ['known', map.has(key) ? [table, key, map.get(key)] : [table, key]];
    }
    this.mark(client);
  }
}

export function restoreSession(client: Client, [kind, fact]: SessionFact): void {
  const { session } = client;
  const skipTo = (seqNum: number): void => {
    while (session.nextOutbound < seqNum) session.sent.skip();
  };
  if (kind === 'session') {
    if (fact.afresh) session.resetSequences();
  } else if (kind === 'sequence') {
    session.nextInbound = fact[0];
    skipTo(fact[1]);
  } else if (kind === 'sent') {
    const [seqNum, msgType, sentAt, body] = fact;
    skipTo(seqNum);
    session.sent.keep(msgType, sentAt, pack(body));
  } else {
    const [table, key, value] = fact;
    const map: NotedMap<unknown> = client[table];
    if (value === undefined) map.delete(key);
    else map.set(key, value);
  }
}
