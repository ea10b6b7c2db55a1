import { builtInDictionary } from '../../../dist/fix/dictionary/built-in.js';
import { auditLog } from '../../../dist/testing/audit/audit-file.js';
import { Coverage } from '../../../dist/testing/audit/coverage.js';
import { auditPart } from '../../../dist/testing/audit/log-audit.js';
import { Scanner } from '../../../dist/testing/logs/scanner.js';
import { Survey } from '../../../dist/testing/logs/survey.js';
import { scriptFromSessions } from '../../../dist/testing/logs/to-script.js';
import { launch, MAIN } from '../../../scripts/processes.js';
import { frame } from '../../support/wire.js';

export const TIME = '20300102-14:30:00';
export const LOGONS = ['> 35=A|98=0|108=30', '< 35=A|98=0|108=30'];
export const HEARTBEATS = ['> 35=0', '< 35=0'];
export const order = (id) => `> 35=D|11=${id}|55=XYZ|54=1|60=${TIME}|38=100|40=2|44=10`;
export const change = (type, id, was) => `> 35=${type}|11=${id}|41=${was}|55=XYZ|54=1|60=${TIME}|38=100`;
export const report = (id, execId, fields) => `< 35=8|37=O${id}|11=${id}|17=${execId}|55=XYZ|54=1|38=100|${fields}`;
export const ack = (id) => report(id, `A${id}`, '150=0|39=0|14=0|151=100|6=0');
/** A fill of 40. */
export const fill = (id, cumQty = 40) =>
  report(id, `F${id}`, `150=F|39=1|32=40|31=10|14=${cumQty}|151=${100 - cumQty}|6=10`);
export const withHeader = (line, fields) => line.replace(/35=\w+/, `$&|${fields}`);
export const resent = (line, seqNum) => withHeader(line, `34=${seqNum}|43=Y|122=${TIME}`);

/** Frames lines that BROKER1 sent (>) and received (<). Each side counts its MsgSeqNums, unless a line has its own. */
export function session(lines, beginString) {
  const last = { '>': 0, '<': 0 };
  return lines.map((line) => {
    const [way, fields] = [line[0], line.slice(2)];
    const seqNum = Number(/\|34=(\d+)/.exec(fields)?.[1] ?? last[way] + 1);
    last[way] = fields.includes('|141=Y') ? seqNum : Math.max(last[way], seqNum);
    const compIds = way === '>' ? '49=BROKER1|56=VENUE' : '49=VENUE|56=BROKER1';
    const time = /\|52=([^|]+)/.exec(fields)?.[1] ?? TIME;
    return frame(withHeader(fields.replace(/\|(34|52)=[^|]+/g, ''), `34=${seqNum}|${compIds}|52=${time}`), beginString);
  });
}

function survey(lines, partBytes) {
  const dictionary = builtInDictionary();
  const gathered = new Survey(dictionary, partBytes);
  const messages = [...new Scanner(dictionary).push(lines.join('\n'), true)];
  const parts = [...messages.flatMap((message) => gathered.add(message) ?? []), gathered.finish()];
  return { parts, notes: gathered.notes() };
}

/** Each finding as `line rule party`, then the kind of each note. */
export function audit(lines, partBytes) {
  const { parts, notes } = survey(lines, partBytes);
  const findings = parts.flatMap((part) => auditPart('', part, new Coverage()));
  return [
    ...findings.map(({ place, rule, party }) => `${place.slice(1)} ${rule} ${party}`),
    ...notes.map(({ kind }) => kind),
  ];
}

/** Audits a file's bytes. Gives each finding as `place rule party`, then each note as `kind: text`. */
export async function auditContent(content) {
  const { findings, notes } = await auditLog('log', new Coverage(), Buffer.from(content));
  return [
    ...findings.map(({ place, rule, party }) => `${place} ${rule} ${party}`),
    ...notes.map(({ kind, text }) => `${kind}: ${text}`),
  ];
}

export const scriptOf = (lines) => scriptFromSessions(survey(lines).parts[0].sessions).script;

/** Runs the command with `input` on standard input. */
export async function pipe(input, args, nodeFlags = []) {
  const command = launch(process.execPath, [...nodeFlags, MAIN, ...args], { stdio: 'pipe' });
  // A command that refuses its input stops reading it.
  command.stdin.on('error', () => undefined).end(input);
  return { code: await command.exited, ...command.output };
}

/** The coverage line is long, and has its own test. */
export const withoutCoverage = (result) => ({
  ...result,
  stdout: result.stdout.replace(/^Never exercised: .*\n/m, ''),
});
