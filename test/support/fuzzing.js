// Damaged copies of sound input, for each parser. Only a clear refusal may come of them.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '../../dist/common/input-error.js';
import { builtInDictionary } from '../../dist/fix/dictionary/built-in.js';
import { guarded, withFile } from '../../dist/store/log/files.js';
import { JournalFiles } from '../../dist/store/log/journal-files.js';
import { blocksBetween, findEnd } from '../../dist/store/log/recovery.js';
import { openVersion1 } from '../../dist/store/migration/version-1.js';
import { openVersion2 } from '../../dist/store/migration/version-2.js';
import { readRecords } from '../../dist/store/schema/records.js';
import { findScripts } from '../../dist/testing/script/discovery.js';
import { parseScripts } from '../../dist/testing/script/parser.js';
import { SILENT } from '../../dist/venue/log.js';
import { checkSettings } from '../../dist/venue/settings/load.js';
import { Venue } from '../../dist/venue/venue.js';
import { ROOT, scratch } from '../../scripts/processes.js';
import { randomBelow, sendAny } from './crashes.js';
import { legs } from './messages.js';
import { bytesOf, frame, timestamp } from './wire.js';

const SCRAPS = [
  '|',
  '=',
  '-',
  '0',
  '-1',
  '.',
  '9'.repeat(20),
  '\n',
  '<',
  '>',
  '${',
  '{',
  '[',
  '*',
  '\\',
  '\xff',
  '\0',
  ' ',
];
const FIELDS = [
  '555=9',
  '95=5|96=a',
  '453=1|448=x',
  '59=6',
  '40=1',
  '40=3|99=10',
  '111=0',
  '7928=DC',
  '7931=Y',
  '43=Y',
];
const OTHERS = [
  `35=V|262=m|263=1|264=0|267=2|269=0|269=2|146=2|55=XYZ|55=XYZ|${legs([1, 50], [-1, 55])}`,
  '35=x|320=r|559=4',
  '35=c|320=r|321=1|55=XYZ',
  '35=e|324=r|55=XYZ|263=1',
  '35=g|335=r|263=1',
  '35=2|7=1|16=3',
  '35=4|123=Y|36=9',
  '35=q|11=q|530=7|60=20300102-14:30:00',
  '35=AF|584=s|585=7',
];

function damage(text, below) {
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(text.length + 1);
    const put = [
      SCRAPS[below(SCRAPS.length)],
      String.fromCharCode(below(256)),
      '',
      text.slice(below(at), at).slice(-40),
    ][below(4)];
    text = text.slice(0, at) + put + text.slice(at + [0, 1, below(12)][below(3)]);
  }
  return text;
}

/** Whether the input was taken. */
function takes(read) {
  try {
    read();
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Through framing, the session, the gateway and the engine. Most get a right length and checksum, so as to go deep. */
function fixParser(below) {
  let connection, venue, seqNum, answer;
  let count = 0;
  const send = (fields, isRaw) => {
    const whole = frame(fields.replace(/^35=\w+/, `$&|34=${seqNum}|49=MM|52=${timestamp()}|56=VENUE`));
    venue.turn(() => connection.receive(bytesOf(isRaw ? damage(whole, below) : whole)));
  };
  return () => {
    if (count++ % 5000 === 0) {
      const sessions = [{ compId: 'MM', role: 'marketMaker', appointments: ['*'] }];
      venue?.storage.close();
      venue = new Venue(checkSettings({ clock: 'manual', open: true, sessions }), SILENT);
    }
    const { session } = venue.clients.get('MM');
    if (!session.link || answer === '') {
      if (connection) venue.turn(() => venue.acceptor.closed(connection, 'left'));
      connection = venue.acceptor.open({ peer: 'fuzz', write: (bytes) => (answer += bytes), close() {} });
      seqNum = 1;
      send('35=A|98=0|108=0|141=Y');
    }
    let message = OTHERS[below(40)];
    const sink = { send: (fields) => (message = /^35=S/.test(fields) ? fields : `${fields}|60=${timestamp()}`) };
    if (!message) sendAny([sink, sink, sink], below, `o${count}`);
    [seqNum, answer] = [session.nextInbound, ''];
    const how = below(8);
    send(
      how === 0 ? message : how < 3 ? `${message}|${FIELDS[below(FIELDS.length)]}` : damage(message, below),
      how === 0,
    );
    if (below(50) === 0) venue.turn(() => venue.market.advance(300));
    return answer.includes('\x01150=0');
  };
}

function scriptParser(below) {
  const files = findScripts([path.join(ROOT, 'sessions/scripts')]).map((file) => [file, readFileSync(file, 'utf8')]);
  // A damaged include could name any file of the machine.
  const plain = files.filter(([, text]) => !/^include/m.test(text));
  return () => {
    const [file, text] = plain[below(plain.length)];
    return takes(() => parseScripts(builtInDictionary(), file, damage(text, below)));
  };
}

/** The records of a store's whole batches, as text. Throws an InputError. */
function readStore(folder) {
  const files = new JournalFiles(folder);
  const records = [];
  try {
    guarded(files.name, 'read', () => {
      const version = files.storedVersion();
      if (version < 3)
        return withFile(files.name, 'r', (fd) =>
          (version === 1 ? openVersion1 : openVersion2)(fd, () => {}).read(
            (record) => records.push(record),
            () => {},
          ),
        );
      files.open();
      for (const block of blocksBetween(files, 0, findEnd(files, 0).position))
        records.push(...readRecords(block.records));
    });
  } finally {
    files.close();
  }
  return records.map((record) =>
    JSON.stringify(record, (key, value) =>
      key === 'view' ? undefined : typeof value === 'bigint' ? String(value) : value,
    ),
  );
}

/** In any format, what is read of a damaged file must be the first records of the sound one. */
function storeParser(below) {
  const folder = scratch();
  const file = path.join(folder, 'journal');
  const stores = [1, 2, 3, 4].map((version) => {
    const sound = readFileSync(path.join(ROOT, `test/fixtures/store-${version}/journal`), 'latin1').slice(0, 6000);
    writeFileSync(file, sound, 'latin1');
    return { sound, records: readStore(folder) };
  });
  return () => {
    const { sound, records } = stores[below(stores.length)];
    writeFileSync(file, below(4) ? damage(sound, below) : sound.slice(0, below(sound.length)), 'latin1');
    return takes(() => {
      const wrong = readStore(folder).find((record, index) => record !== records[index]);
      if (wrong) throw new Error(`Read ${wrong} from a damaged store`);
    });
  };
}

export const PARSERS = { fix: fixParser, script: scriptParser, store: storeParser };

/** Throws if the parser does. Returns how many inputs it took, and its longest time for one. */
export function fuzz(parser, inputs, seed) {
  const next = PARSERS[parser](randomBelow(seed));
  let [taken, slowestMs] = [0, 0];
  for (let count = 0; count < inputs; count++) {
    const start = performance.now();
    if (next()) taken++;
    slowestMs = Math.max(slowestMs, performance.now() - start);
  }
  return { taken, slowestMs };
}
