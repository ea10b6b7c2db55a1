import { readFileSync } from 'node:fs';
import { builtInExchanges, exchangeFileOf } from '../../venue/settings/exchange-files.js';
import type { Note } from './notes.js';

/** Notices a log that was read as standard FIX, although one of its CompIDs is that of a built-in exchange. */
export class ExchangeHint {
  /** Loading each exchange would take longer than reading a short log. */
  private readonly names = new Map(
    builtInExchanges().map((name) => [/^compId: (\S+)/m.exec(readFileSync(exchangeFileOf(name), 'utf8'))?.[1], name]),
  );
  private found: Note | undefined;

  see(compId: string): void {
    const name = this.names.get(compId);
    if (name === undefined) return;
    const text = `${compId} is the CompID of a built-in exchange. To go by its own FIX, add --exchange ${name}.`;
    this.found ??= { kind: 'exchange', text };
  }

  notes(): Note[] {
    return this.found ? [this.found] : [];
  }
}
