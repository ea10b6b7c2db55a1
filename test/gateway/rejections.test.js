import { expect } from 'chai';
import { Dialect } from '../../dist/fix/dialect/dialect.js';
import { fixRejection, GATEWAY_REJECTIONS, rejectText, tagAtFault } from '../../dist/gateway/rejections.js';
import { MARKET_REJECTIONS, marketRejection } from '../../dist/market/model/rejections.js';
import { Rig } from '../support/acceptor-rig.js';
import { ORDER, runText } from '../support/scripts.js';
import { timestamp } from '../support/wire.js';

/** Gives every tag a name that cannot be mistaken for one of the venue's. */
class Renamed extends Dialect {
  label(tag) {
    expect(tag).to.be.a('number');
    return `theirs#${tag}`;
  }
}

const REQUEST = { msgType: 'D', has: () => false, group: () => [] };
const LISTS = ['choices', 'harmless', 'acronyms', 'expirations'].map((name) => [name, ['a']]);
const SAMPLES = {
  ...Object.fromEntries(LISTS),
  field: 44,
  value: 'x',
  need: 'order',
  orders: 'gtd',
  obstacle: 'cross',
  strikes: [10_000],
  ratios: [1, 2],
  nearest: { symbol: 'XYY', listed: ['XYZ'] },
};
const PARAMS = new Proxy(SAMPLES, { get: (samples, name) => samples[name] ?? 100 });

describe('a rejection', () => {
  it("names every field in the session's own terms", () => {
    const all = [
      ...Object.keys(MARKET_REJECTIONS).map((id) => marketRejection(id, PARAMS)),
      ...Object.keys(GATEWAY_REJECTIONS).map((id) => fixRejection(id, PARAMS)),
    ];
    const names = new Renamed();
    const texts = all.map((rejection) => rejectText(rejection, REQUEST)(names));
    expect(texts.filter((text) => /\(\d+\)|[<>{}]|undefined/.test(text))).to.deep.equal([]);
    expect(texts).to.include('AIQ - theirs#7930 needs theirs#7929=GROUP.');
    const blamed = (index) => /^\w+ - theirs#(\d+) /.exec(texts[index])?.[1];
    expect(all.filter((each, index) => blamed(index) !== tagAtFault(each, REQUEST)?.toString())).to.deep.equal([]);
    expect(all.filter((each, index) => /^\w+ - [a-z]+ /.test(texts[index]))).to.deep.equal([]);
  });

  it('has an identifier of its own, a code, a field at fault and parameters, but no stack trace', () => {
    expect(Object.keys(MARKET_REJECTIONS).filter((id) => id in GATEWAY_REJECTIONS)).to.deep.equal([]);
    const params = { field: 'stopPrice', price: 10_100, tick: 500 };
    const rejection = marketRejection('priceOffTick', params);
    expect(rejection).to.include({ id: 'priceOffTick', code: 'INVALID_PRICE', subject: 'stopPrice', params });
    expect(tagAtFault(rejection, REQUEST)).to.equal(99);
    expect(rejection.stack).not.to.include('\n');
    expect(new Error().stack).to.include('\n');
  });

  it("leaves a client's value as it is, even if it looks like a parameter", () => {
    const text = rejectText(fixRejection('duplicateClOrdId', { value: '<Price>{value}$&' }), REQUEST)(new Dialect());
    expect(text).to.equal('DUPLICATE - ClOrdID(11) "<Price>{value}$&" has been used. Send a new one.');
  });

  it("uses a firm's tag numbers, and the fields of FIX 4.2", async () => {
    const { failures } = await runText(`settings
        sessions: [{ compId: FIRM, dialect: { tags: { AIQLevel: 9002 } } }, { compId: OLD, version: FIX.4.2 }]
      end
      logon FIRM
      logon OLD
      FIRM > ${ORDER}|7928=CN|7930=AB
      FIRM < 150=8|58=AIQ - AIQGroupID(7930) needs AIQLevel(9002)=GROUP.
      FIRM > ${ORDER}|167=OPT|200=203001|201=1|202=50
      FIRM < 150=8|58=MISSING_FIELD - MaturityDate(541) is required for an option, as YYYYMMDD.
      OLD > ${ORDER}|21=1|167=OPT|200=203001|201=1|202=50
      OLD < 150=8|58=MISSING_FIELD - MaturityDay(205) is required for an option.`);
    expect(failures).to.deep.equal([]);
  });

  it('answers a reference data or status request whose instruction is not carried out', async () => {
    const { failures } = await runText(`logon BROKER1
      BROKER1 > 35=x|320=a|559=0|55=XYZ|167=CS|263=0
      BROKER1 < 35=y|560=0
      BROKER1 > 35=x|320=b|559=4|263=1
      BROKER1 < 35=y|560=1
      BROKER1 > 35=c|320=c|321=0|55=XYZ|263=1
      BROKER1 < 35=d|323=5|58=UNSUPPORTED - SubscriptionRequestType(263) must be 0, or absent. The venue sends no updates to reference data.
      BROKER1 > 35=g|335=d|625=PRE|263=1
      BROKER1 < 35=h|340=6|567=99|58=UNSUPPORTED - TradingSessionSubID(625) is "PRE", which the venue does not support. Leave it out.`);
    expect(failures).to.deep.equal([]);
  });
});

describe('a session-level Reject or a refused Logon', () => {
  const renamedRig = (profile) => {
    const rig = new Rig(profile);
    rig.party.setDialect(new Renamed());
    return rig;
  };
  const expectRenamed = ([first]) =>
    expect(first)
      .to.match(/\|58=[^|]*theirs#/)
      .and.not.to.match(/\(\d+\)/);
  const [REJECT, LOGOUT] = [['35=3'], ['35=5', 'closed']];

  it("names every field in the session's own terms", () => {
    for (const [fields, answers] of [
      ['35=0|34=x', LOGOUT],
      ['35=0|34=1', LOGOUT],
      [`35=0|34=${2 ** 53}`, LOGOUT],
      ['35=0|34=2|49=X', [...REJECT, ...LOGOUT]],
      [`35=0|34=2|52=${timestamp(0)}`, [...REJECT, ...LOGOUT]],
      ['35=0|34=2|43=Y', REJECT],
      ['35=0|34=2|43=Y|122=20400101-00:00:00', [...REJECT, ...LOGOUT]],
      ['35=??|34=2', REJECT],
      ['35=A|34=2|98=0|108=30', REJECT],
      [`35=1|34=2|112=${'x'.repeat(5000)}`, REJECT],
      ['35=2|34=2|7=9|16=0', REJECT],
      ['35=4|34=2|36=1', REJECT],
    ])
      expectRenamed(renamedRig().logOn().send(fields, answers));
    for (const [fields, profile] of [
      ['34=1|98=1|108=30'],
      ['34=1|98=0|108=-1'],
      ['34=2|98=0|108=30|141=Y'],
      ['34=1|98=0|108=30|789=5'],
      ['34=1|98=0|108=30', { password: 'secret' }],
    ])
      expectRenamed(renamedRig(profile).connect().send(`35=A|${fields}`, LOGOUT));
  });
});
