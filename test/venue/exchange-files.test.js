import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { InputError } from '../../dist/common/input-error.js';
import { loadExchange } from '../../dist/venue/settings/exchange-files.js';
import { ROOT } from '../../scripts/processes.js';
import { folderWith } from '../support/cli.js';
import { runText } from '../support/scripts.js';

const examplesIn = (page) =>
  [...readFileSync(path.join(ROOT, 'docs', page), 'utf8').matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);
const [WHOLE, ...OTHERS] = examplesIn('exchange-files.md');

/** Loads `x.yaml`, which may extend the manual's whole file. Returns the exchange, or the error's text. */
function load(content, others = {}) {
  const folder = folderWith({ 'acme.yaml': WHOLE, 'x.yaml': content, ...others });
  try {
    return loadExchange(path.join(folder, 'x.yaml'));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.replaceAll(folder + path.sep, '');
  }
}

const top = (text) => `extends: acme.yaml\n${text}`;
const rule = (text) => top(`requests:\n  NewOrderSingle:\n    rules:\n      r: ${text}`);
const field = (text) => top(`replies:\n  ExecutionReport:\n    fields:\n      ${text}`);

/** Each has a name, a file, the whole message, and any other files that it needs. */
const MISTAKES = [
  [
    'a comma in plain text',
    rule('{ reject: a, b, c }'),
    'x.yaml:5:20: requests.NewOrderSingle.rules.r.reject ends at the comma before "b". Put the whole text in quotes, or give that key a value.',
  ],
  [
    'a comma in a reason',
    top('reasons:\n  CLOSED: { Text: Sorry, closed }'),
    'x.yaml:3:19: reasons.CLOSED.Text ends at the comma before "closed". Put the whole text in quotes, or give that key a value.',
  ],
  [
    'a list in braces',
    top('fields:\n  Side: { values: { 1, 2 } }'),
    'x.yaml:3:21: fields.Side.values.1 has no value. Give it one, or write a list in [ ].',
  ],
  [
    'an unknown key',
    rule('{ rejct: a }'),
    'x.yaml:5:12: requests.NewOrderSingle.rules.r.rejct is not a known key. Did you mean "reject"?',
  ],
  [
    'a wrong choice',
    top('session: { pastGap: drop }'),
    'x.yaml:2:21: session.pastGap is "drop". It must be one of queue, discard.',
  ],
  [
    'broken YAML',
    top('fields: { Side'),
    'x.yaml:2:15: not valid YAML or JSON: Flow map in block collection must be sufficiently indented and end with a }.',
  ],
  ['an empty file', '', 'x.yaml:1:1: name is required.\nx.yaml:1:1: version is required.'],
  [
    'an unknown field',
    field('Acount: echo'),
    'x.yaml:5:15: replies.ExecutionReport.fields.Acount names Acount, which is not a field. Did you mean "Account"? To add a field, define it under "fields".',
  ],
  [
    'a field with no tag',
    top('fields:\n  Desk: { maxLength: 4 }'),
    'x.yaml:3:9: fields.Desk is not a standard field, so it needs a "tag".',
  ],
  [
    'a tag that is taken',
    top('fields:\n  Desk: { tag: 9001 }'),
    'x.yaml:3:9: fields.Desk has the tag or the name of Display(9001). Keep one of the two.',
  ],
  [
    'an unknown event',
    field('FeeCode: [{ when: event=filled, value: R }]'),
    'x.yaml:5:17: replies.ExecutionReport.fields.FeeCode[0] tests event for "filled", which it never is. Did you mean "fill"?',
  ],
  [
    'an unknown reason',
    field('FeeCode: { value: [{ when: reason=AIQQ, value: R }] }'),
    'x.yaml:5:26: replies.ExecutionReport.fields.FeeCode.value[0] tests reason for "AIQQ", which it never is. Did you mean "AIQ"?',
  ],
  [
    'a broken pattern',
    rule('{ when: Symbol=<match (>, reject: a }'),
    'x.yaml:5:18: requests.NewOrderSingle.rules.r.when has <match (>, which is not a valid regular expression: unterminated group. To match a sign such as ( itself, write \\(.',
  ],
  [
    'a condition that is no test',
    rule('{ when: Symbol, reject: a }'),
    'x.yaml:5:18: requests.NewOrderSingle.rules.r.when has "Symbol", which is not a test. Write one such as Side=1, Side!=5 or 6, or OrderQty>100.',
  ],
  [
    'a value that its field lacks',
    rule('{ when: OrdType=P, reject: a }'),
    'x.yaml:5:18: requests.NewOrderSingle.rules.r.when tests OrdType for "P", which it never is. Use one of: 1, 2.',
  ],
  [
    'a rule that does nothing',
    rule('{ when: Side=1 }'),
    'x.yaml:5:10: requests.NewOrderSingle.rules.r does nothing. Give it set, means, reject, unsupported, spare or disconnect.',
  ],
  [
    'an unknown term of the venue',
    rule('{ means: WaitForOpen=Y }'),
    'x.yaml:5:19: requests.NewOrderSingle.rules.r.means names WaitForOpen, which is not one of the venue\'s terms. Those are the fields of FIX 4.4. Did you mean "WaitsForOpen"?',
  ],
  [
    'an unknown AIQ modifier',
    rule('{ means: AIQModifier=XX }'),
    'x.yaml:5:19: requests.NewOrderSingle.rules.r.means gives AIQModifier the value "XX", which it does not have. Use one of: CN, CO, DC, CB, CS.',
  ],
  [
    'a mistyped keyword',
    field('ExecBroker: requried'),
    'x.yaml:5:19: replies.ExecutionReport.fields.ExecBroker would send the text "requried". Did you mean "required"? If the text is right, add it to the field\'s "values".',
  ],
  [
    'a mistyped echo',
    field('Side: [ehco, $Side]'),
    'x.yaml:5:14: replies.ExecutionReport.fields.Side[0] would send the text "ehco". Did you mean "echo"? If the text is right, add it to the field\'s "values".',
  ],
  [
    'a keyword in a list',
    field('ExecBroker: [optional]'),
    'x.yaml:5:20: replies.ExecutionReport.fields.ExecBroker[0] would send the text "optional". "optional" works only by itself, after the field\'s name. If the text is right, add it to the field\'s "values".',
  ],
  [
    'a default that nothing uses',
    top('defaults:\n  desk: { value: A }'),
    'x.yaml:3:9: defaults.desk is never used. Use it as session.desk in a rule or a reply, or remove it.',
  ],
  [
    'an unknown default',
    rule('{ when: session.desk=A, reject: a }'),
    "x.yaml:5:18: requests.NewOrderSingle.rules.r.when names desk, which is not one of the exchange's defaults. None is taken here.",
  ],
  [
    'a condition on a field that no request has',
    rule('{ when: StopPx>1, reject: a }'),
    'x.yaml:5:18: requests.NewOrderSingle.rules.r.when uses StopPx, but no request has StopPx. List it in the "fields" of a request, or remove it here.',
  ],
  [
    'an echo of a field that no request has',
    field('StopPx: echo'),
    'x.yaml:5:15: replies.ExecutionReport.fields.StopPx uses order.StopPx, but no request has StopPx. List it in the "fields" of a request, or remove it here.',
  ],
  [
    "a new order's earlier order",
    rule('{ when: Side!=$order.Side, reject: a }'),
    'x.yaml:5:18: requests.NewOrderSingle.rules.r.when uses order.Side, but this request names no earlier order. Use its own fields, or move the rule to a cancel or a replace.',
  ],
  [
    'a field that the contra order does not keep',
    field('FeeCode: $contra.ClOrdID'),
    'x.yaml:5:16: replies.ExecutionReport.fields.FeeCode uses contra.ClOrdID, which is not among the fields that are kept with that order. Remove it.',
  ],
  [
    "the exchange's field in the venue's message",
    field('FeeCode: $Display'),
    "x.yaml:5:16: replies.ExecutionReport.fields.FeeCode uses Display, which the venue's own message never has. For the order's value, write order.Display.",
  ],
  [
    'a reason outside its values',
    top('fields: { OrdRejReason: { values: [0, 1] } }\nreasons:\n  CLOSED: { OrdRejReason: 77 }'),
    'x.yaml:4:27: reasons.CLOSED.OrdRejReason is "77". Use one of 0, 1, or add it to the "values" of OrdRejReason.',
  ],
  [
    'an unknown word in a reason',
    top('reasons:\n  tooLarg: { Text: A }'),
    'x.yaml:3:12: reasons.tooLarg has tooLarg, which is not an event, a code, a field or the name of a rule. Did you mean "tooLarge"?',
  ],
  [
    'a request with no answer',
    top('requests:\n  OrderCancelRequest: { fields: { ClOrdID: required } }'),
    'x.yaml:3:23: requests.OrderCancelRequest needs an answer. Add OrderCancelReject under "replies".',
  ],
  [
    'two mistakes',
    field('Acount: echo\n      StopPx: echo'),
    'x.yaml:5:15: replies.ExecutionReport.fields.Acount names Acount, which is not a field. Did you mean "Account"? To add a field, define it under "fields".\nx.yaml:6:15: replies.ExecutionReport.fields.StopPx uses order.StopPx, but no request has StopPx. List it in the "fields" of a request, or remove it here.',
  ],
  [
    'a mistake in an extended file',
    'extends: b.yaml',
    'b.yaml:5:18: requests.NewOrderSingle.rules.r.when names Sid, which is not a field. Did you mean "Side"? To add a field, define it under "fields".',
    { 'b.yaml': rule('{ when: Sid=1, reject: a }') },
  ],
  [
    'a circle of files',
    'extends: b.yaml',
    'b.yaml:2:10: extends leads back to this file. A file cannot extend itself.',
    { 'b.yaml': '\nextends: x.yaml' },
  ],
  ['a missing file', 'extends: gone.yaml', 'x.yaml:1:10: extends names gone.yaml, which does not exist.'],
  ['an unknown built-in exchange', 'extends: nasdak', 'x.yaml:1:10: extends is "nasdak". Did you mean "nasdaq"?'],
];

describe('exchange files', () => {
  for (const [name, content, message, others] of MISTAKES)
    it(`reports ${name}`, () => expect(load(content, others)).to.equal(message));

  it('lets a file remove what the parts that it extends need', () => {
    const { name } = load(`
      extends: nasdaq
      name: Less
      fields: { ExtendedReasonCode: { values: ['0x0027'] } }
      requests:
        NewOrderSingle:
          fields: { MaxFloor: null }
          rules: { cancelNewest: null, cancelOldest: null, cancelBoth: null, decrement: null }`);
    expect(name).to.equal('Less');
  });

  it('takes a word near a keyword if it is a code or a listed value, and a Cboe modifier', () => {
    const { name } = load(`
      extends: acme.yaml
      fields: { FeeCode: { values: [option] } }
      requests: { NewOrderSingle: { rules: { r: { means: AIQModifier=NF } } } }
      replies: { ExecutionReport: { fields: { FeeCode: option, ExecBroker: ECHO } } }`);
    expect(name).to.equal('Acme Exchange');
  });

  it('reads a file as editors save it', () => {
    const { file } = load(WHOLE);
    const forms = [
      `\uFEFF${WHOLE.replaceAll('\n', '\r\n')}`,
      Buffer.from(`\uFEFF${WHOLE}`, 'utf16le'),
      WHOLE.replace(/^ +/gm, (indent) => '\t'.repeat(indent.length / 2)),
      WHOLE.replace('{ tag: 9002 }', '{tag:9002}'),
      WHOLE.replaceAll(' ', '\u00a0'),
    ];
    for (const form of forms) expect(load(form).file).to.deep.equal(file);
  });

  async function play(file, lines) {
    const script = `settings\nexchange: x.yaml\nend\nlogon BROKER1\n${lines}`;
    const { error, failures } = await runText(script, { others: { 'acme.yaml': WHOLE, 'x.yaml': file } });
    expect(error ?? failures).to.deep.equal([]);
  }

  it('trades with the whole file of the manual', async () => {
    await play(
      WHOLE,
      `close
      BROKER1 > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10|Display=Hidden
      BROKER1 < 11=a|150=0|9001=H
      open
      BROKER1 > 35=D|11=b|55=XYZ|54=2|38=100|40=2|44=10
      BROKER1 < 11=b|150=0|9001=Y
      any order
      BROKER1 < 11=a|150=2|32=100|31=10|9002=A
      BROKER1 < 11=b|150=2|32=100|31=10|9002=R
      end
      BROKER1 > 35=D|11=c|55=XYZ|54=1|38=10001|40=2|44=10
      BROKER1 < 11=c|150=8|58=SIZE
      BROKER1 > 35=D|11=d|55=NOPE|54=1|38=1|40=2|44=10
      BROKER1 < 11=d|150=8|58=SYMBOL`,
    );
    await play(
      field('Text: $Text'),
      `BROKER1 > 35=D|11=c|55=XYZ|54=1|38=10001|40=2|44=10
      BROKER1 < 150=8|58=EXCHANGE_RULE - OrderQty(38) may be 10000 at most.
      BROKER1 > 35=D|11=d|55=XYZ A|54=1|38=1|40=2|44=10
      BROKER1 < 150=8|58=UNKNOWN_SYMBOL - Symbol(55) names XYZ A, which is not a listed equity. Did you mean "XYZ"? A symbol has 1 to 32 printable ASCII characters, with no space.`,
    );
  });

  it('trades with each example in the manual that extends an exchange', async () => {
    const files = [...OTHERS, ...examplesIn('imitate-your-venue.md')].filter((text) => text.startsWith('extends:'));
    expect(files).to.have.length(5);
    for (const file of files)
      await play(
        file,
        `api POST /api/orders { symbol: XYZ, side: sell, qty: 100, price: "10.00" }
        BROKER1 > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10|9901=D1
        BROKER1 < 150=0|382=<absent>
        BROKER1 < 150=2|382=1|17=<save fill>
        bust \${fill}
        BROKER1 < 35=${file.includes('TradeBust') ? 'UB' : '8'}|11=a|19=\${fill}`,
      );
  });

  it("gives a reply the order's quantities and the contra order's ID", async () => {
    await play(
      top(`requests:
  OrderCancelRequest:
    fields: { ClOrdID: required, OrigClOrdID: required, Symbol: required, Side: required }
    rules: { never: { reject: No. } }
replies:
  ExecutionReport:
    fields: { FeeCode: $order.CumQty/$order.LeavesQty, SecondaryOrderID: $contra.OrderID }
  OrderCancelReject:
    fields: { ClOrdID: required, FeeCode: $order.CumQty/$order.LeavesQty/$order.OrderQty }`),
      `BROKER1 > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10
      BROKER1 < 11=a|37=<save a>|9002=0/100|198=<absent>
      BROKER1 > 35=D|11=b|55=XYZ|54=2|38=30|40=2|44=10
      BROKER1 < 11=b|37=<save b>|9002=0/30
      any order
      BROKER1 < 11=a|9002=30/70|198=\${b}
      BROKER1 < 11=b|9002=30/0|198=\${a}
      end
      BROKER1 > 35=F|11=c|41=a|55=XYZ|54=1
      BROKER1 < 35=9|11=c|9002=30/70/100`,
    );
  });
});
