import path from 'node:path';
import { InputError } from '../common/input-error.js';
import { exchangeDictionaryFile } from '../common/package-files.js';
import { printable } from '../common/text.js';
import { SESSION_MSG_TYPES } from '../fix/tags.js';
import { clientDictionaryOf } from '../gateway/exchange/client-dictionary.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { builtInExchanges, exchangeFileOf, loadExchange } from '../venue/settings/exchange-files.js';

export interface ExchangesFlags {
  readonly dictionary?: boolean;
}

const DISCLAIMER = 'our reading of public documents, and no exchange has endorsed them.';

/** Lists the built-in exchanges, or checks and describes one exchange. */
export function exchanges(id: string | undefined, { dictionary }: ExchangesFlags): void {
  if (id === undefined && dictionary)
    throw new InputError('--dictionary needs an exchange, as in "fixvenue exchanges NAME --dictionary".');
  if (id !== undefined && dictionary) return void process.stdout.write(clientDictionaryOf(loadExchange(id)));
  for (const line of id === undefined ? list() : describe(id)) console.log(printable(line));
}

function list(): string[] {
  const rows = builtInExchanges()
    .sort()
    .map((id) => {
      const { name, version, compId = '', trades, specification = '' } = loadExchange(id);
      return [id, name, version, compId, trades.join(', '), specification];
    });
  return [
    ...table([['Name', 'Exchange', 'Version', 'CompID', 'Trades', 'Specification'], ...rows]),
    '',
    `These files are ${DISCLAIMER}`,
    '"fixvenue exchanges NAME" describes one, and "fixvenue serve --exchange NAME" runs it.',
  ];
}

function describe(id: string): string[] {
  const exchange = loadExchange(id);
  const { name, version, compId, trades, specification, requests, replies } = exchange;
  const isBuiltIn = builtInExchanges().includes(exchange.id);
  const facts = [
    ['Specification', specification ?? 'not named'],
    ['Version', version],
    ['CompID', compId ?? "the venue's own"],
    ['Trades', trades.join(', ')],
    ['Requests', messagesIn([...requests.values()])],
    ['Replies', messagesIn(replies)],
    ['File', path.resolve(exchangeFileOf(id))],
    ['Dictionary', isBuiltIn ? exchangeDictionaryFile(exchange.id) : 'add --dictionary to print it'],
  ];
  return [
    name,
    ...table(facts).map((line) => `  ${line}`),
    ...defaultsOf(exchange),
    '',
    isBuiltIn ? `The built-in files are ${DISCLAIMER}` : 'No mistake was found in the file.',
  ];
}

/** Every exchange has the session messages, so they are left out. */
function messagesIn(forms: readonly Pick<Exchange['replies'][number], 'msgType' | 'spec'>[]): string {
  const own = forms.filter(({ msgType }) => !SESSION_MSG_TYPES.includes(msgType));
  return own.map(({ msgType, spec }) => `${spec.name} (${msgType})`).join(', ') || 'only session messages';
}

function defaultsOf({ defaults: { all } }: Exchange): string[] {
  const lines = all.flatMap(({ name, value = 'not set', values, description }) => [
    `  ${name}: ${value}${values ? ` (one of ${values.join(', ')})` : ''}`,
    ...(description === undefined ? [] : [`    ${description}`]),
  ]);
  return lines.length > 0 ? ['', 'Session defaults, which a session changes under "defaults":', ...lines] : [];
}

function table(rows: readonly (readonly string[])[]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}
