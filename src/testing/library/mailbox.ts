import { fromWire } from '../../common/text.js';
import { splitPairs, valueOf, type Pair } from '../../fix/codec/pairs.js';
import type { Dictionary } from '../../fix/dictionary/dictionary.js';
import { showMessage } from '../../fix/dictionary/names.js';
import { Tag } from '../../fix/tags.js';
import { tagCalled } from '../../gateway/exchange/names.js';
import type { FixMessage } from './types.js';

type Filter = (message: FixMessage, pairs: readonly Pair[]) => boolean;

interface Waiter {
  readonly wants: Filter;
  readonly settle: (outcome: FixMessage | Error) => void;
}

const LAST_MESSAGES = 8;

/** Holds every message to or from a venue until a call of `waitForMessage` claims it. */
export class Mailbox {
  private readonly unclaimed: { readonly message: FixMessage; readonly pairs: readonly Pair[] }[] = [];
  private readonly waiters = new Set<Waiter>();

  deliver(session: string, bytes: Buffer, dictionary: Dictionary): void {
    const pairs = splitPairs(dictionary, bytes.toString('latin1'));
    const get = (field: number | string): string | undefined => {
      const tag = typeof field === 'number' || /^\d+$/.test(field) ? Number(field) : tagCalled(dictionary, field);
      if (tag === undefined) throw new Error(`"${field}" is not a FIX field.`);
      const value = valueOf(pairs, tag);
      return value && fromWire(value);
    };
    const message = {
      session,
      from: valueOf(pairs, Tag.SenderCompID) === session ? 'client' : 'venue',
      text: showMessage(pairs),
      get,
    } as const;
    const waiter = [...this.waiters].find(({ wants }) => wants(message, pairs));
    if (waiter) waiter.settle(message);
    else this.unclaimed.push({ message, pairs });
  }

  /**
   * Resolves to the earliest unclaimed message that satisfies `wants`. `wanted` describes that message in the timeout
   * error.
   */
  async claim(wants: Filter, wanted: string, timeoutMs: number): Promise<FixMessage> {
    const index = this.unclaimed.findIndex(({ message, pairs }) => wants(message, pairs));
    const [early] = index < 0 ? [] : this.unclaimed.splice(index, 1);
    if (early) return early.message;
    return new Promise((resolve, reject) => {
      const settle: Waiter['settle'] = (outcome) => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const waiter = { wants, settle };
      const timer = setTimeout(
        () => {
          const last = this.unclaimed.slice(-LAST_MESSAGES).map(({ message }) => `\n  ${message.text}`);
          settle(
            new Error(
              `No message with ${wanted} came in ${timeoutMs} ms. ${last.length > 0 ? `The latest other messages:${last.join('')}` : 'No other message is waiting.'}`,
            ),
          );
        },
        Math.min(timeoutMs, 2 ** 31 - 1),
      );
      this.waiters.add(waiter);
    });
  }

  close(): void {
    for (const { settle } of this.waiters) settle(new Error('The venue was stopped before the message came.'));
  }
}
