import { writeQuickFixXml } from '../../fix/dictionary/quickfix-xml.js';
import type { Exchange } from './exchange.js';

/** The QuickFIX XML dictionary for an exchange's clients. With FIX 5.0, `FIXT.1.1` gives the transport dictionary. */
export function clientDictionaryOf(exchange: Exchange, version: string = exchange.version): string {
  const { name, spec, specification, fields } = exchange;
  const source = specification === undefined ? '' : ` The file is an unendorsed reading of: ${specification}.`;
  // QuickFIX/J refuses a message that has no fields.
  const text = fields.named('Text').spec;
  const members = [{ kind: 'field', name: text.name, required: false } as const];
  const messages = spec.messages.map((each) => (each.members.length > 0 ? each : { ...each, members }));
  const all = spec.fields.some(({ tag }) => tag === text.tag) ? spec.fields : [...spec.fields, text];
  const origin = `the messages of both sides, from fixvenue's exchange file for ${name}.${source}`;
  return writeQuickFixXml({ ...spec, messages, fields: all }, version, origin);
}
