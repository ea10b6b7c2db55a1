import { expect } from 'chai';
import fc from 'fast-check';
import { Decoder } from '../../../dist/fix/dialect/decoder.js';
import { Dialect } from '../../../dist/fix/dialect/dialect.js';
import { checkFields } from '../../../dist/fix/dictionary/validator.js';
import { inStandardFix } from '../../../dist/gateway/exchange/reply-reader.js';
import { auditLog } from '../../../dist/testing/audit/audit-file.js';
import { Auditor } from '../../../dist/testing/audit/auditor.js';
import { Coverage } from '../../../dist/testing/audit/coverage.js';
import { loadExchange } from '../../../dist/venue/settings/exchange-files.js';
import { exchangeVenue, playOnExchange, SPEECH } from '../../support/exchange-flow.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { forAllAsync } from '../../support/seeded.js';
import { bytesOf, frame, pairsOf } from '../../support/wire.js';

const numbered = (message) => pairsOf(message).map(([tag, value]) => [Number(tag), value]);

/** The findings of `fixvenue audit`, which must be those of the live auditor too. */
async function findingsIn(name, log, coverage = new Coverage()) {
  const exchange = loadExchange(name);
  const auditor = new Auditor(undefined, exchange);
  for (const [index, message] of log.entries()) auditor.see(numbered(message), `log:${index + 1}`);
  const show = ({ place, rule, party, text }) => `${place.slice(4)} ${rule} ${party}: ${text}`;
  const found = (await auditLog('log', coverage, bytesOf(log.join('\n')), exchange)).findings.map(show);
  expect(auditor.take(true).map(show)).to.have.members(found);
  return found;
}

describe('the audit of an exchange', () => {
  const KINDS = [
    ...['order', 'order', 'order', 'order', 'order', 'spread', 'spread', 'contra', 'contra', 'contra spread'],
    ...['replace', 'replace', 'cancel', 'reuse', 'reject', 'mass cancel', 'act', 'act', 'bust', 'correct'],
    ...['advance', 'next day', 'gap', 'reconnect'],
  ];
  const step = fc.record({
    kind: fc.constantFrom(...KINDS),
    side: fc.constantFrom(1, 2),
    qty: fc.integer({ min: 1, max: 9 }),
    cents: fc.integer({ min: 0, max: 3 }),
    pick: fc.nat(839),
    action: fc.constantFrom('fill', 'fill', 'cancel', 'restate', 'replace', 'late-fill'),
  });

  for (const name of Object.keys(SPEECH))
    it(`finds nothing in what the venue sends as ${name}, and each message fits the exported dictionary`, async () => {
      const exchange = loadExchange(name);
      const exported = new Dialect(exchange.dialect.version, { ours: new Map(), inbound: exchange.dictionary });
      const coverage = new Coverage(exchange);
      await forAllAsync(fc.noShrink(fc.noBias(fc.array(step, { minLength: 50, maxLength: 60 }))), 1, async (steps) => {
        for (const log of Object.values(await playOnExchange(name, steps))) {
          expect(await findingsIn(name, log, coverage)).to.deep.equal([]);
          for (const message of log) {
            const parsed = new Decoder(exported).parse(bytesOf(message));
            expect(checkFields(exported.dictionary, parsed, 'reject', exported)?.text, message).to.equal(undefined);
          }
        }
      });
      expect(coverage.exercised).to.include.members(['partial fill', 'cancel by the venue', 'replace', 'gap fill']);
    }).timeout(600_000);

  /** The log of a client that logs on and sends these messages. A function gets the session instead. */
  async function logOf(name, steps, defaults) {
    const session = await exchangeVenue(name, defaults);
    session.client = await session.logOn('A');
    for (const each of steps) {
      if (typeof each === 'string') session.client.send(each);
      else await each(session);
      await session.client.drain();
    }
    await session.venue.stop();
    return session.logs.A.filter((message) => !message.includes('shutting down'));
  }
  /** Changes the first message that has `from`, and corrects its frame. */
  const edited = (log, from, to) =>
    log.map((message, index) =>
      index === log.findIndex((each) => from.test(each))
        ? frame(message.replace(from, to).replace(/^8=.*?\|9=\d+\||\|10=\d+\|$/g, ''), 'FIX.4.2')
        : message,
    );
  const textsIn = async (name, log) => (await findingsIn(name, log)).map((each) => each.replace(/^\d+ /, ''));
  const nyse = (id, side, qty, more = '') => `35=D|115=ABCD|11=${id}|${SPEECH.nyse.order(side, qty, 1)}|59=0${more}`;
  const nasdaq = (id, side, qty) => `35=D|11=${id}|${SPEECH.nasdaq.order(side, qty, 1)}`;

  it("holds each direction to the exchange's dictionary, and blames only the client for a value that a reject echoes", async () => {
    const log = await logOf('nyse', [nyse('a', 1, 1, '|21=1'), nyse('b', 1, 1, '|9999=x'), nyse('a', 1, 1)]);
    expect(await textsIn('nyse', edited(log, /\|20005=0/, ''))).to.deep.equal([
      'dictionary A: HandlInst(21) is not a field of NewOrderSingle. Leave it out.',
      'dictionary A: Tag 9999 is not in the FIX of NYSE. Leave it out.',
      'dictionary XNYS: FlowIndicator(20005) is required in ExecutionReport. Add it.',
    ]);
    expect(
      await textsIn('nasdaq', await logOf('nasdaq', [nasdaq('a', 'Z', 1), `${nasdaq('b', 1, 1)}|9999=x`])),
    ).to.deep.equal(['dictionary A: Side(54) is "Z". It must be one of 1, 2, 5, 6.']);
  });

  it('finds a ClOrdID that is in use, by the rule of each exchange', async () => {
    const steps = [nyse('a', 1, 1), nyse('a', 1, 2), nyse('b', 2, 1), nyse('a', 1, 3)];
    const bustFirst = ({ api }) => api('POST', `trades/${api('GET', 'trades').body[0].tradeId}/bust`, {});
    expect(await textsIn('nyse', await logOf('nyse', [...steps, bustFirst]))).to.deep.equal([
      'clOrdId A: ClOrdID(11) "a" is that of an open order. Send a new one.',
    ]);
    expect(await textsIn('nasdaq', await logOf('nasdaq', [nasdaq('a', 1, 1), nasdaq('a', 1, 2)]))).to.deep.equal([
      'clOrdId A: ClOrdID(11) "a" has been used before, so Nasdaq ignores the order. Every order, cancel and replace needs a new one.',
    ]);
  });

  it("follows a drop copy's order through a replace that takes the ClOrdID of a closed order", async () => {
    const { venue, logs, logOn } = await exchangeVenue('nyse');
    const [client, copy] = [await logOn('A'), await logOn('COPY')];
    client.send(nyse('a', 1, 1));
    client.send('35=F|115=ABCD|11=x|41=a|55=XYZ|54=1');
    client.send(nyse('b', 1, 1));
    client.send(nyse('a', 1, 2, '|41=b').replace('35=D', '35=G'));
    await client.drain();
    await copy.drain();
    await venue.stop();
    expect(logs.COPY.filter((message) => /\|11=a\|.*\|150=5\|/.test(message))).to.have.length(1);
    expect(await findingsIn('nyse', logs.COPY)).to.deep.equal([]);
  });

  it('finds a fill after a bust has ended the order', async () => {
    const bust = ({ api }) => api('POST', `trades/${api('GET', 'trades').body[0].tradeId}/bust`, {});
    const act =
      (action) =>
      ({ api }) =>
        api('POST', `orders/a/${action}`, {});
    const log = await logOf('nasdaq', [nasdaq('a', 1, 1), act('fill'), bust, act('late-fill')]);
    expect(await textsIn('nasdaq', log)).to.deep.equal([]);
    expect(await textsIn('nasdaq', edited(log, /(?<=^(?=.*\|20=0\|)(?=.*\|150=2\|).*)\|39=4/, '|39=2'))).to.deep.equal([
      'state INET: ExecType(150) 2 came after the order had been cancelled.',
    ]);
  });

  it('allows one ExecID on both sides of a trade only where the exchange sends that', async () => {
    const log = await logOf('nasdaq-texas', [nasdaq('a', 1, 1), nasdaq('b', 2, 1)]);
    const rulesOn = async (name, messages) => (await textsIn(name, messages)).map((text) => text.split(':')[0]);
    expect(await rulesOn('nasdaq-texas', log)).to.deep.equal([]);
    expect(await rulesOn('nasdaq', log)).to.deep.equal(['execId NQTX']);
    expect(await rulesOn('nasdaq-texas', edited(log, /(?<=\|150=2\|.*)\|54=2/, '|54=1'))).to.deep.equal([
      'execId NQTX',
    ]);
  });

  it('adds up the fills of each leg, where only legs get fills', async () => {
    const name = 'nyse-arca-options';
    const quotes = [50, 55].flatMap((strike) =>
      [1, 2].map(
        (side) => `35=D|115=ABCD|11=q${strike}${side}|${SPEECH[name].order(side, 9, side * 4 - 4, strike)}|59=0`,
      ),
    );
    const spread = `35=AB|115=ABCD|11=s|${SPEECH[name].spread(1, 2, 4, 2)}|59=0`;
    const log = await logOf(name, [...quotes, spread]);
    expect(await textsIn(name, log)).to.deep.equal([]);
    expect(await textsIn(name, edited(log, /\|32=4(?=\|.*\|442=2)/, '|32=3'))).to.deep.equal([
      "quantity ARCO: CumQty(14) is 4, but the order's fills add up to 3.",
    ]);
  });

  it('finds a reset that the exchange does not make, and nothing else in the Logon after it', async () => {
    const tryReset = async (session) => {
      const { client, logOn } = session;
      await client.close();
      await (await logOn('A', 1, '|141=Y')).close();
      session.client = await logOn('A', client.nextSeqNum);
    };
    expect(await textsIn('nasdaq', await logOf('nasdaq', [nasdaq('a', 1, 1), tryReset]))).to.deep.equal([
      'sequence A: MsgSeqNum is 1 where 4 was due. Nasdaq does not reset its numbers at a Logon. Continue from 4.',
    ]);
    expect(await textsIn('nyse', await logOf('nyse', [nyse('a', 1, 1), tryReset]))).to.deep.equal([
      'sequence A: NYSE refuses a Logon with ResetSeqNumFlag(141)=Y. Leave it out.',
    ]);
  });

  it('asks only for what the exchange can do', () => {
    const lacking = (name) =>
      new Coverage().neverExercised.filter((each) => !new Coverage(loadExchange(name)).neverExercised.includes(each));
    const onStocks = ['business reject', 'stop order', 'expiry', 'correction', 'MMTP', 'multileg fill', 'auction'];
    expect(lacking('nasdaq')).to.deep.equal(onStocks);
    expect(lacking('nyse')).to.deep.equal(onStocks);
    expect(lacking('nyse-arca-options')).to.deep.equal(['business reject', 'expiry', 'MMTP', 'auction']);
  });

  it('is chosen by a flag, which a note suggests', async () => {
    const log = await logOf('nyse', [nyse('a', 1, 3, '|7928=D'), nyse('b', 2, 1, '|7928=D')]);
    const folder = folderWith({ log: log.join('\n') });
    const [plain, own] = await Promise.all(
      [[], ['--exchange', 'nyse']].map((flags) => fixvenue(folder, 'audit', 'log', ...flags)),
    );
    expect(plain.stdout).to.contain(
      'log: note: XNYS is the CompID of a built-in exchange. To go by its own FIX, add --exchange nyse.\n',
    );
    expect([plain.code, own.code, /note|AIQ/.test(own.stdout)]).to.deep.equal([1, 0, false]);
  });
});

describe("an exchange's reply in standard FIX", () => {
  const cases = [
    ['nyse', '35=8|150=M|39=M|20005=0', '35=8|150=E|39=E'],
    ['nyse', '35=8|150=C|39=C|38=300|32=100|31=9|14=0|151=0', '35=8|150=4|39=4|38=300|32=0|31=0|14=0|151=0'],
    [
      'nyse',
      '35=8|150=C|39=C|38=300|32=100|31=9|14=50|151=150',
      '35=8|150=D|39=1|38=200|32=0|31=0|14=50|151=150|378=5',
    ],
    ['nyse', '35=8|150=0|39=0|20007=2', ''],
    ['nyse', '35=8|115=X|55=BRK|65=A|18=N|386=1|336=2', '35=8|115=X|55=BRK.A|111=0'],
    ['nyse', '35=9|11=b|41=a|39=8|434=1', '35=9|11=b|41=a|434=1'],
    ['nyse', '35=9|11=b|39=8|434=1', '35=r|11=b|531=0'],
    ['nyse-arca-options', '35=8|11=b|20=0|150=0|39=0|20027=3', '35=r|11=b|531=7'],
    ['nasdaq', '35=8|150=D|39=0|14=100|59=A|18=f N|9140=P', '35=8|150=D|39=1|14=100|59=0|18=f 6'],
    ['nasdaq', '35=PR|11=p|22203=0|532=why', '35=r|11=p|531=0|58=why'],
  ];
  for (const [name, sent, standard] of cases)
    it(`reads ${sent} from ${name}`, () => {
      const pairs = inStandardFix(loadExchange(name), numbered(sent));
      expect(pairs.map((pair) => pair.join('=')).join('|')).to.equal(standard);
    });

  it("has a correct frame, and gives the line of a mistake in a reply's rule", () => {
    const pairs = inStandardFix(loadExchange('nyse'), numbered(frame('35=8|150=M|20005=0', 'FIX.4.2')));
    expect(pairs).to.deep.equal(numbered(frame('35=8|150=E', 'FIX.4.2')));
    const rules = '      a: { when: order.Side=1, means: nothing }\n      b: { means: ExecType=Z }';
    const file = `${folderWith({ 'x.yaml': `extends: nyse\nreplies:\n  ExecutionReport:\n    rules:\n${rules}` })}/x.yaml`;
    expect(() => loadExchange(file)).to.throw(
      /x.yaml:5.*a client sees only the fields of the reply.\n.*x.yaml:6.*gives ExecType the value "Z"/,
    );
  });
});
