import { createRequire } from 'node:module';
import { expect } from 'chai';
import { ORDER, runText } from '../support/scripts.js';
import { TestVenue } from '../support/test-venue.js';

const SESSIONS = `settings
  sessions:
    - { compId: OLD, version: FIX.4.2 }
    - { compId: MID }
    - { compId: NEW, version: FIX.5.0SP2 }
    - { compId: MM, version: FIX.5.0SP2, role: marketMaker, appointments: [XYZ] }
    - { compId: COPY, role: dropCopy, copies: [OLD, NEW] }
end
`;
const spread = (first, second) =>
  `35=AB|11=a|55=XYZ|54=1|38=2|40=2|44=1.00|555=2|600=XYZ300118C00050000|623=1|624=1${first}|600=XYZ300118C00055000|623=1|624=2${second}`;

async function passes(steps, settings = SESSIONS) {
  const { error, failures } = await runText(settings + steps);
  expect(error ?? failures).to.deep.equal([]);
}

describe('FIX 4.2', () => {
  it('takes every leg field of FIX 4.4, and the standard spelling of Shift_JIS', () =>
    passes(`logon OLD
      OLD > ${spread('|564=O|565=1|654=x', '|566=0.50')}
      OLD < 150=8|58=<match ^UNSUPPORTED - LegPrice>
      OLD > ${spread('|564=O|565=1|539=1|524=DESK|654=x', '|565=0')}
      OLD < 150=0
      OLD > 35=D|347=Shift_JIS|11=b|21=1|55=XYZ|54=1|38=100|40=2|44=10.00
      OLD < 150=0
      OLD > 35=D|347=SHIFT_JIS|11=c|21=1|55=XYZ|54=1|38=100|40=2|44=10.00
      OLD < 150=0`));

  it('asks for the close in OrdType, which a drop copy gets as TimeInForce', () =>
    passes(`logon OLD
      logon COPY
      api POST /api/orders { symbol: XYZ, side: sell, qty: 100, price: 10.00 }
      OLD > 35=D|11=a|21=1|55=XYZ|54=1|38=100|40=B|44=9.00
      OLD < 150=0|40=B|44=9.00|59=0
      COPY < 150=0|40=2|44=9.00|59=7
      OLD > 35=G|11=b|41=a|21=1|55=XYZ|54=1|38=100|40=B|44=10.00|59=0
      OLD < 150=5|40=B|44=10.00|59=0
      COPY < 150=5|40=2|59=7
      OLD > 35=D|11=c|21=1|55=XYZ|54=1|38=100|40=5|59=3
      OLD < 150=8|58=<match ^UNSUPPORTED - TimeInForce>
      COPY < 150=8
      close
      OLD < 11=b|150=2|31=10.00|40=B|59=0
      COPY < 11=b|150=F|40=2|59=7`));
});

describe('FIXT.1.1', () => {
  it('has the session fields and messages of the standard', () =>
    passes(`connect NEW
      NEW > 35=A|98=0|108=30|384=1|372=D|385=S|1130=9|1410=Y|1137=9|1600=engine|1605=vendor
      NEW < 35=A
      NEW > 35=3|45=1|372=A|1130=9|1406=1|1131=x|373=101
      NEW > 35=n|212=4|213=\\<a/>
      NEW < 35=j|380=3
      NEW > 35=D|212=10|213=\\<r>x\\x01y\\</r>|11=a|55=XYZ|54=1|38=100|40=2|44=10.00
      NEW < 150=0
      NEW > 35=5|1409=100|789=4
      NEW < 35=5
      expect disconnect NEW`));
});

describe('FIX 5.0 SP2', () => {
  it('echoes PegPriceType and DisplayQty, which a drop copy gets as ExecInst and MaxFloor', () =>
    passes(`logon NEW
      logon COPY
      NEW > 35=D|11=a|55=XYZ|54=1|38=100|40=P|1094=5
      NEW < 150=0|1094=5|18=<absent>
      COPY < 150=0|1094=<absent>|18=R
      NEW > 35=D|11=b|55=XYZ|54=1|38=500|40=2|44=9.00|1138=100
      NEW < 150=0|1138=100|111=100
      COPY < 150=0|1138=<absent>|111=100
      NEW > 35=G|11=c|41=b|55=XYZ|54=1|38=500|40=2|44=9.00|1138=100|111=200
      NEW < 35=9|58=<match ^UNSUPPORTED - MaxFloor>
      NEW > 35=G|11=c|41=b|55=XYZ|54=1|38=500|40=2|44=9.00
      NEW < 150=5|1138=<absent>|111=<absent>
      COPY < 150=5`));

  it('holds LegOrderQty to the ratio', () =>
    passes(`logon NEW
      NEW > ${spread('|685=2', '|685=9')}
      NEW < 150=8|58=<match ^UNSUPPORTED - LegOrderQty.*which is 2>
      NEW > ${spread('|685=2', '|685=2')}
      NEW < 150=0`));

  it('loads its stock dictionary as a dialect', () => {
    const dictionary = JSON.stringify(createRequire(import.meta.url).resolve('jspurefix/data/FIX50SP2.xml'));
    const settings = `settings\n  sessions: [{ compId: NEW, version: FIX.5.0SP2, dialect: { dictionary: ${dictionary} } }]\nend\n`;
    return passes(`logon NEW\nNEW > ${ORDER}|2964=1\nNEW < 150=8\nNEW > ${ORDER}\nNEW < 150=0`, settings);
  });
});

describe('an instruction that the venue does not carry out', () => {
  const rejected = (compId, fields) =>
    fields.map(
      (field) => `${compId} > ${ORDER}|21=1|${field}\n${compId} < 150=8|58=<match ^UNSUPPORTED - .*${parseInt(field)}>`,
    );

  it('is rejected on an order in every version', () =>
    passes(
      [
        ...['OLD', 'MID', 'NEW'].flatMap((compId) => [`logon ${compId}`, ...rejected(compId, ['120=EUR', '389=0.01'])]),
        ...rejected('MID', ['775=1', '947=EUR']),
        ...rejected('NEW', [
          '2964=1',
          '1102=9.00',
          '1805=1',
          '1822=2',
          '1082=10',
          '1685=1',
          '1461=1|1462=MM',
          '1080=X',
        ]),
      ].join('\n'),
    ));

  it('is told from a description, and from a value that asks for nothing', () =>
    passes(`logon NEW
      NEW > ${ORDER}|1028=Y|1724=5|376=x|1815=1|2593=1|2594=4|2595=Y|1805=0|1822=1|120=USD|1102=0
      NEW < 150=0`));

  it('is rejected on a request for market data', () =>
    passes(`logon NEW
      NEW > 35=V|262=m|263=0|264=1|267=1|269=0|146=1|55=XYZ|65=WI
      NEW < 35=Y|58=<match ^UNSUPPORTED - SymbolSfx>
      NEW > 35=e|324=s|55=XYZ|65=WI|263=0
      NEW < 35=f|326=20|58=<match ^UNSUPPORTED - SymbolSfx>
      NEW > 35=c|320=d|321=0|55=XYZ|15=EUR
      NEW < 35=d|323=5|58=<match ^UNSUPPORTED - Currency>
      NEW > 35=x|320=l|559=4|15=EUR
      NEW < 35=y|560=1`));

  it('is rejected on a quote, a quote cancel and a mass request', () =>
    passes(`logon MM
      MM > 35=S|117=q|55=XYZ|132=9.00|134=100|110=50
      MM < 35=AI|297=5|58=<match ^UNSUPPORTED - MinQty>
      MM > 35=i|117=m|293=300|296=1|302=s|304=1|295=1|299=e|55=XYZ|132=9.00
      MM < 35=b|297=0
      MM > 35=Z|117=z|298=4|1461=1|1462=OTHER
      MM < 35=AI|297=5|58=<match ^UNSUPPORTED>
      MM > 35=q|11=all|530=1|55=XYZ|65=WI
      MM < 35=r|531=0|532=0|58=<match ^UNSUPPORTED - SymbolSfx>
      api POST /api/orders { symbol: XYZ, side: sell, qty: 100, price: 9.00 }
      MM < 150=F|38=300|32=100`));
});

describe('a multileg order that sells stock with Side 5 or 6', () => {
  it('is held to the price test unless it is exempt, and its stock leg is reported with that Side', () => {
    const order = (id, side) =>
      `35=AB|11=${id}|55=XYZ|54=${side}|38=1|40=2|44=48.00|555=2|600=XYZ|623=100|624=1|600=XYZ300118C00050000|623=1|624=2`;
    return passes(`logon MID
      api POST /api/orders { symbol: XYZ, side: buy, qty: 100, price: 50.00 }
      api POST /api/orders { symbol: XYZ300118C00050000, side: sell, qty: 1, price: 2.00 }
      short sale test XYZ on
      MID > ${order('short', 5)}
      MID < 150=0
      MID > ${order('exempt', 6)}
      MID < 11=exempt|150=0
      MID < 11=exempt|150=F|442=3|54=6
      MID < 442=2|167=CS|54=6|31=50.00
      MID < 442=2|167=OPT|54=1`);
  });
});

describe('the length of a value', () => {
  const long = 'x'.repeat(513);
  const reject = (name, tag) =>
    `35=3|373=5|371=${tag}|57=<absent>|58=${name}(${tag}) is 513 bytes long. The limit is 512.`;

  it('is limited in every version, and the Reject does not echo the value', () =>
    passes(
      ['OLD', 'MID', 'NEW']
        .map(
          (compId) => `logon ${compId}
          ${compId} > ${ORDER}|21=1|1=${long}
          ${compId} < ${reject('Account', 1)}
          ${compId} > 35=F|50=${long}|11=${long}|41=a|55=XYZ|54=1
          ${compId} < ${reject('SenderSubID', 50)}
          ${compId} > ${spread(`|654=${long}`, '')}
          ${compId} < ${reject('LegRefID', 654)}
          ${compId} > 35=e|324=${long}|55=XYZ|263=1
          ${compId} < ${reject('SecurityStatusReqID', 324)}
          ${compId} > ${ORDER}|21=1|1=${long.slice(1)}|58=${long.repeat(40)}
          ${compId} < 150=0|1=${long.slice(1)}`,
        )
        .join('\n'),
    ));

  it('is limited for a whole order', () => {
    const parties = (count) => `453=${count}${'|448=ABCDEFGH|447=D|452=1'.repeat(count)}`;
    return passes(`logon MID
      MID > ${ORDER}|${parties(2700)}
      MID < 35=3|373=5|371=453|58=<match ^NoPartyIDs.453. takes 67509 bytes.*The limit for an order or a quote is 65536>
      MID > ${ORDER}|${parties(2600)}
      MID < 150=0|453=2600`);
  });

  it('counts against the memory for open orders, until the order has ended', async () => {
    const test = await TestVenue.start('A MM');
    test.venue.contexts.room.heapBytes = 4000;
    const order = (id, more = '') => `${ORDER.replace('11=a', `11=${id}`)}${more}`;
    const text = '58=VENUE_LIMIT - The open orders fill the memory*';
    await test.given('A', order('a', `|1=${'x'.repeat(500)}`), order('b'));
    await test.send('A', order('c'), { A: [`150=8|103=3|${text}`] });
    await test.send('MM', '35=S|117=q|55=XYZ|132=9|134=100', { MM: [`35=AI|297=5|${text}`] });
    await test.send('A', order('ioc', '|59=3'), { A: ['150=0', '150=4'] });
    await test.send('A', '35=F|11=x|41=a|55=XYZ|54=1', { A: ['150=4'] });
    await test.given('A', order('c'), order('d'), order('e'), order('f'));
  });
});
