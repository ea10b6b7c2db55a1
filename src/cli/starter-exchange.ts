import path from 'node:path';
import { stringify } from 'yaml';
import { InputError } from '../common/input-error.js';
import { readTextFile } from '../common/text-file.js';
import { MsgType, Tag } from '../fix/tags.js';
import { clientDictionaryOf } from '../gateway/exchange/client-dictionary.js';
import type { Exchange } from '../gateway/exchange/exchange.js';
import { namesOf } from '../gateway/exchange/names.js';
import { RequestWriter } from '../testing/certify/exchange/request-writer.js';
import type { Spoken } from '../testing/reference-oms/voice.js';
import type { Body } from '../testing/reference-oms/wire.js';
import { DEFAULT_TIMEOUT_MS, loadRuns, play } from '../testing/script/runner.js';
import { canReset, logonFields, requiredFields } from '../testing/script/session-fields.js';
import { writeText } from '../testing/script/values.js';
import { builtInExchanges, exchangeFileOf, isExchangePath } from '../venue/settings/exchange-files.js';
import { readSettingsText } from '../venue/settings/yaml.js';

const CLIENT = 'BROKER1';
const STOCK: Body = [[Tag.Symbol, 'XYZ']];
const OPTION: Body = [
  ...STOCK,
  [Tag.SecurityType, 'OPT'],
  [Tag.MaturityDate, '20300118'],
  [Tag.PutOrCall, 1],
  [Tag.StrikePrice, 50],
];
const EMPTY_BOOKS = 'settings\n  house: { mode: off } # so that the books are empty\nend\n';

const isBuiltIn = ({ id }: Exchange): boolean => builtInExchanges().includes(id);

/** Rewrites a starter project for an exchange. `files` are in the exchange's FIX version already. */
export function adaptToExchange(files: Map<string, string>, exchange: Exchange, folder: string): void {
  const stem = path.parse(exchange.id).name.replace(/[^\w.-]/g, '-');
  const id = isBuiltIn(exchange) ? exchange.id : addExchangeFile(files, exchange, folder, stem);
  const setting = `exchange: ${JSON.stringify(id).replace(/^"([\w./-]+)"$/, '$1')}`;
  const dictionaries = new Map([[`${stem}.xml`, clientDictionaryOf(exchange)]]);
  if (exchange.version === 'FIX.5.0SP2')
    dictionaries.set(`${stem}-FIXT11.xml`, clientDictionaryOf(exchange, 'FIXT.1.1'));

  for (const [name, text] of files) {
    // jspurefix cannot be given a dictionary by a path within the project.
    if (/\.(fix|xml)$|jspurefix\.json$/.test(name)) files.delete(name);
    else if (name.endsWith('.cfg')) files.set(name, clientSettings(name, text, exchange, stem));
    else if (name === 'venue.yaml')
      files.set(name, text.replace(/^compId: .*/m, () => setting).replace(/, version: [\w.]+/g, ''));
    else if (name === 'profile.yaml')
      files.set(
        name,
        text.replace(/, and these are the defaults/, '').replace(/^venueCompId: .*\nversion: .*/m, () => setting),
      );
  }
  for (const [name, text] of scriptsFor(exchange)) files.set(path.join('scripts', name), text);
  for (const [name, text] of dictionaries) files.set(path.join('clients', name), text);
}

/** Returns the path by which the project names the file. A file from outside is copied, because CI needs it too. */
function addExchangeFile(files: Map<string, string>, exchange: Exchange, folder: string, stem: string): string {
  const source = exchangeFileOf(exchange.id);
  const inside = path.relative(folder, source);
  if (!inside.startsWith(`..${path.sep}`) && !path.isAbsolute(inside)) return `./${inside.replaceAll(path.sep, '/')}`;
  const { extends: base } = exchange.file;
  const needsOthers = base !== undefined && isExchangePath(base);
  const whole = { ...exchange.file, extends: undefined };
  const name = `exchanges/${stem}.yaml`;
  files.set(
    name,
    needsOthers ? `# ${stem}, merged with the files that it extends.\n${stringify(whole)}` : readTextFile(source),
  );
  return `./${name}`;
}

function clientSettings(name: string, text: string, exchange: Exchange, stem: string): string {
  const { version, compId = 'VENUE' } = exchange;
  const session = { compId: CLIENT, targetCompId: compId, version, password: undefined, exchange };
  const usual = logonFields(session, false);
  const heartBtInt = usual.find(([tag]) => tag === Tag.HeartBtInt)?.[1] ?? '';
  const isKnown = (tag: number): boolean => tag === Tag.DefaultApplVerID || usual.some(([each]) => each === tag);
  const extra = requiredFields(session, MsgType.Logon, 1).filter(([tag]) => !isKnown(tag));
  const labels = extra.map(([tag]) => namesOf(exchange).label(tag)).join(', ');
  const pairs = extra.map(([tag, value = '']) => `${tag}=${value}`);
  const logon = name.endsWith('quickfixj.cfg')
    ? `# The Logon needs ${labels}.\n${pairs.map((pair, index) => `LogonTag${index || ''}=${pair}\n`).join('')}`
    : `# The Logon needs ${labels}. Set ${pairs.join(' and ')} in your application's toAdmin().\n`;
  const noReset = `# This exchange does not reset its sequence numbers at a Logon, and the venue forgets them when it stops.
# So empty the folder "store" when you restart the venue, or give the venue a folder of its own with --store.
ResetOnLogon=N`;
  const adapted = text
    .replace(/^# The venue forgets[^]*?ResetOnLogon=Y/m, (usualText) => (canReset(session) ? usualText : noReset))
    .replace(/^HeartBtInt=.*/m, `HeartBtInt=${heartBtInt}`)
    .replace(/FIXT11-fixvenue\.xml/, `${stem}-FIXT11.xml`)
    .replace(/FIX\w+-fixvenue\.xml/, `${stem}.xml`)
    .replace('TargetCompID=VENUE', () => `TargetCompID=${compId}`);
  return extra.length > 0 ? adapted + logon : adapted;
}

function scriptsFor(exchange: Exchange): Map<string, string> {
  const isStock = exchange.trades.includes('equities');
  const [instrument, qty, low, high] = isStock ? [STOCK, 100, '10.00', '10.05'] : [OPTION, 10, '3.00', '3.10'];
  const write = (compId: string, msgType: string, body: Body, order?: Spoken): Spoken | string =>
    new RequestWriter(exchange, compId, exchange.defaults.with()).write(msgType, body, { order });
  const order = (compId: string, clOrdId: string, side: number, price: string): Spoken => {
    const written = write(compId, MsgType.NewOrderSingle, [
      [Tag.ClOrdID, clOrdId],
      ...instrument,
      [Tag.Side, side],
      [Tag.OrderQty, qty],
      [Tag.OrdType, 2],
      [Tag.Price, price],
    ]);
    if (typeof written !== 'string') return written;
    throw new InputError(
      `No example order could be written, because ${written}. Give each required field an "example" in ${exchange.id}.`,
    );
  };
  const line = ({ msgType, body }: Spoken): string => {
    const names = namesOf(exchange);
    // A script adds TransactTime itself.
    const fields = body.filter(([tag]) => tag !== Tag.TransactTime);
    return [
      `35=${msgType}`,
      ...fields.map(([tag, value]) => `${names.field(tag)?.name ?? tag}=${writeText(value)}`),
    ].join('|');
  };
  const buy = order(CLIENT, 'buy', 1, high);
  const scripts = new Map([
    [
      'first-fill.fix',
      `# ">" sends a message, and "<" expects one. Run this with: npx fixvenue run scripts --config venue.yaml
${EMPTY_BOOKS}
logon ${CLIENT}
logon BROKER3

BROKER3 > ${line(order('BROKER3', 'sell', 2, low))}
BROKER3 < 35=8|ClOrdID=sell|ExecType=0

${CLIENT} > ${line(buy)}
${CLIENT} < 35=8|ClOrdID=buy|ExecType=0
${CLIENT} < 35=8|LastQty=${qty}|LastPx=${low}
BROKER3 < 35=8|LastQty=${qty}|OrdStatus=2
`,
    ],
  ]);
  const ids: Body = [
    [Tag.ClOrdID, 'cancel'],
    [Tag.OrigClOrdID, 'buy'],
  ];
  const cancel = write(
    CLIENT,
    MsgType.OrderCancelRequest,
    [...ids, ...instrument, [Tag.Side, 1], [Tag.OrderQty, qty]],
    buy,
  );
  if (typeof cancel === 'string') return scripts;
  const pending = exchange.style.pendingChanges ? `${CLIENT} < 35=8|OrigClOrdID=buy|ExecType=6\n` : '';
  return scripts.set(
    'cancel.fix',
    `# An order rests, and is cancelled.
${EMPTY_BOOKS}
logon ${CLIENT}
${CLIENT} > ${line(buy)}
${CLIENT} < 35=8|ClOrdID=buy|ExecType=0
${CLIENT} > ${line(cancel)}
${pending}${CLIENT} < 35=8|OrigClOrdID=buy|ExecType=4
`,
  );
}

/** A file may describe any way of reporting, so new scripts are run once and corrected to what the venue sends. */
export async function correctScripts(exchange: Exchange, scripts: readonly string[], settings: string): Promise<void> {
  if (isBuiltIn(exchange)) return;
  for (const run of loadRuns(scripts, [readSettingsText(settings)], true)) {
    const { failure } = await play(run, { timeoutMs: DEFAULT_TIMEOUT_MS, update: true });
    if (failure) console.error(`warning: ${run.name} does not pass on this exchange. ${failure.message}`);
  }
}
