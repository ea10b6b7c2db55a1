import { valueOf, type Pair } from './codec/pairs.js';
import { BEGIN_STRING, MsgType, Tag } from './tags.js';

/** Up to FIX 4.2, ExecTransType marks a bust, a correction or a status report. */
const BY_TRANS_TYPE = new Map([
  ['1', 'H'],
  ['2', 'G'],
  ['3', 'I'],
]);

/** What a report says has happened, as FIX 4.4's ExecType would put it. */
export function execTypeOf(pairs: readonly Pair[], version = valueOf(pairs, Tag.BeginString) ?? BEGIN_STRING): string {
  const execType = valueOf(pairs, Tag.ExecType);
  if (version === BEGIN_STRING || valueOf(pairs, Tag.MsgType) !== MsgType.ExecutionReport) return execType ?? '';
  const byTransType = BY_TRANS_TYPE.get(valueOf(pairs, Tag.ExecTransType) ?? '');
  if (byTransType) return byTransType;
  const hasTraded = Number(valueOf(pairs, Tag.LastQty)) > 0;
  if (execType !== undefined) return execType === '1' || execType === '2' ? 'F' : execType;
  // FIX 4.0 has no ExecType.
  return hasTraded ? 'F' : (valueOf(pairs, Tag.OrdStatus) ?? '');
}
