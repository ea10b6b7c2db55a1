import { expect } from 'chai';
import { decodeMessage } from '../../../dist/testing/logs/decoding.js';
import { scriptFromLog } from '../../../dist/testing/logs/to-script.js';
import { loadExchange } from '../../../dist/venue/settings/exchange-files.js';
import { exchangeVenue, SPEECH } from '../../support/exchange-flow.js';
import { runText } from '../../support/scripts.js';
import { START } from '../../support/test-venue.js';
import { pairsOf } from '../../support/wire.js';

const numbered = (message) => pairsOf(message).map(([tag, value]) => [Number(tag), value]);

describe("a log in an exchange's FIX", () => {
  const decoded = (name, message) =>
    decodeMessage({ pairs: numbered(message), complete: true }, loadExchange(name)).replace(/\s+/g, ' ');

  it("is decoded with the exchange's names, and only its secrets are masked", () => {
    expect(decoded('nasdaq', '35=PQ|22202=2|9140=P')).to.equal(
      'OrderPurgeRequest MsgType(35) PQ (OrderPurgeRequest) PurgeRequestType(22202) 2 (DisableMpid) DisplayInst(9140) P (PostOnly) ',
    );
    expect(decoded('nyse', '35=A|96=10C|554=secret')).to.equal(
      'Logon MsgType(35) A (Logon) RawData(96) 10C Password(554) *** ',
    );
    expect(decoded('nasdaq', '35=A|96=secret')).to.equal('Logon MsgType(35) A (Logon) RawData(96) ****** ');
  });

  for (const name of ['nasdaq-texas', 'nyse', 'nyse-american-options'])
    it(`becomes a script that passes on ${name}`, async () => {
      const { header, order, cancel, massCancel, spread, extras } = SPEECH[name];
      const { venue, logs, logOn } = await exchangeVenue(name);
      // On NYSE, this Logon makes the client's two orders cancel each other.
      const client = await logOn('A', 1, name === 'nyse' ? '|95=3|96=00C' : '');
      const limit = (side, qty, cents) => order(side, qty, cents) + extras[0];
      for (const message of [
        `35=D${header}|11=a|${limit(1, 3, 1)}`,
        `35=G${header}|11=b|41=a|${limit(1, 3, 2)}`,
        `35=D${header}|11=c|${limit(2, 1, 2)}`,
        `35=F${header}|11=d|41=c|${cancel(2)}`,
        '35=D|11=e',
        spread ? `35=AB${header}|11=f|${spread(1, 1, 0)}|59=0` : `35=D${header}|11=f|${limit(1, 1, 0)}`,
        massCancel('g', 'A'),
      ]) {
        client.send(message);
        await client.drain();
      }
      const script = scriptFromLog(logs.A.map(numbered), undefined, loadExchange(name));
      await venue.stop();
      expect(scriptFromLog(logs.A.map(numbered), undefined, () => loadExchange(name))).to.contain(
        `settings\n${spread ? `  startTime: ${START}\n` : ''}  sessions: [{ compId: "A", exchange: ${name} }]\nend`,
      );
      expect(script).to.contain(`\n  exchange: ${name}\n`).and.not.contain('secret');
      expect(await runText(script)).to.deep.include({ failures: [] });
    });
});
