import { expect } from 'chai';
import { Venue } from '../../../dist/venue/venue.js';
import { SILENT } from '../../../dist/venue/log.js';
import { checkSettings } from '../../../dist/venue/settings/load.js';
import { fixvenue, folderWith } from '../../support/cli.js';
import { runText } from '../../support/scripts.js';

const on = (exchange, lines) => `settings\nexchange: ${exchange}\nend\n${lines}`;
const NYSE_ORDER = '35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10|59=0|386=1|336=2|528=A|115=ABCD';

/** The messages that a script sent, without the fields that differ from run to run. */
const sent = ({ transcript }) =>
  transcript
    .filter(({ kind }) => kind === 'sent')
    .map(({ pairs }) =>
      pairs.flatMap(([tag, value]) => ([9, 10, 52].includes(tag) ? [] : `${tag}=${value}`)).join('|'),
    );

describe("scripts in an exchange's FIX", () => {
  it("gives each session its own exchange's version, CompID, Logon and names", async () => {
    const { results, failures } = await runText(`
      settings
      sessions: [{ compId: NQ, exchange: nasdaq }, { compId: NY, exchange: nyse, password: secret }]
      end
      logon NQ
      logon NY HeartBtInt=20
      NQ > MsgType=NewOrderSingle|11=s|55=XYZ|Side=Sell|38=100|40=2|44=10|DisplayInst=PostOnly|TimeInForce=Day
      NQ < ExecType=New|DisplayInst=PostOnly
      NY > ${NYSE_ORDER}|SelfTradeType=CancelBoth|116=D1
      NY < ExecType=New|DeliverToCompID=ABCD|NoTradingSessions=1|TradingSessionID=Core
      NY < ExecType=Trade|LastShares=100|LastQty=100|LiquidityIndicator=R
      NQ < ExecType=Fill|LiquidityFlag=A
      NQ > MsgType=OrderPurgeRequest|11=p|1=A|PurgeRequestType=CancelOrders|109=ABCD
      NQ < MsgType=OrderPurgeResponse
      NQ > 35=D|11=t|55=XYZ|54=1|38=100|40=2|44=10|ExecBroker=ZZZZ
      NQ < ExecType=Rejected
      logout NY`);
    expect(failures).to.eql([]);
    expect(sent(results[0])).to.eql([
      '8=FIX.4.2|35=A|34=1|49=NQ|56=INET|98=0|108=30',
      '8=FIX.4.2|35=A|34=1|49=NY|56=XNYS|98=0|554=secret|108=20|553=NY',
      '8=FIX.4.2|35=D|34=2|49=NQ|56=INET|11=s|55=XYZ|54=2|38=100|40=2|44=10|9140=P|59=0|21=1',
      '8=FIX.4.2|35=D|34=2|49=NY|56=XNYS|115=ABCD|116=D1|11=a|55=XYZ|54=1|38=100|40=2|44=10|59=0|386=1|336=2|528=A|7928=C',
      '8=FIX.4.2|35=PQ|34=3|49=NQ|56=INET|11=p|1=A|22202=1|109=ABCD',
      '8=FIX.4.2|35=D|34=4|49=NQ|56=INET|11=t|55=XYZ|54=1|38=100|40=2|44=10|76=ZZZZ|21=1',
      '8=FIX.4.2|35=5|34=3|49=NY|56=XNYS',
    ]);
  });

  it('sends messages and fields that the exchange lacks, and names its fields in a failure', async () => {
    const { failures } = await runText(
      on(
        'nyse',
        `logon BROKER1
        BROKER1 > ${NYSE_ORDER}|HandlInst=1
        BROKER1 < 35=3|371=21
        BROKER1 > MsgType=OrderStatusRequest|11=a
        BROKER1 < 35=3|372=H
        BROKER1 > ${NYSE_ORDER}|7928=N
        BROKER1 < SelfTradeType=CancelOldest`,
      ),
    );
    expect(failures[0].split('\n').slice(0, 2)).to.eql([
      's.fix:10:9: BROKER1 got ExecutionReport, which is not as expected.',
      'SelfTradeType(7928)  expected O (CancelOldest), got N (CancelNewest)',
    ]);
    const { error } = await runText(on('nasdaq', 'logon BROKER1\nBROKER1 < DisplayIns=P'));
    expect(error).to.equal('s.fix:5:11: "DisplayIns" is not a field in the FIX of Nasdaq. Did you mean "DisplayInst"?');
  });

  it('finds an exchange file beside the script, and fills in what it requires of session messages', async () => {
    const file = `
      extends: nasdaq
      compId: MINE
      fields:
        HeartBtInt: { min: 5, max: 10 }
        Desk: { tag: 6001, example: D7 }
      requests:
        Logon: { fields: { Desk: required } }
        Logout: { fields: { NextExpectedMsgSeqNum: required } }`;
    const others = { 'mine.yaml': file };
    const { results, failures } = await runText(on('mine.yaml', 'logon BROKER1\nlogout BROKER1'), { others });
    expect(failures).to.eql([]);
    expect(sent(results[0])).to.eql([
      '8=FIX.4.2|35=A|34=1|49=BROKER1|56=MINE|98=0|108=5|6001=D7',
      '8=FIX.4.2|35=5|34=2|49=BROKER1|56=MINE|789=2',
    ]);
  });

  it('knows the exchange of a session that the script adds', async () => {
    const { failures } = await runText(`
      api POST /api/sessions { compId: LATE, exchange: nyse }
      logon LATE
      LATE > ${NYSE_ORDER}|SelfTradeType=CancelBoth
      LATE < 150=0|7928=C`);
    expect(failures).to.eql([]);
  });

  for (const exchange of ['nasdaq', 'nyse']) {
    it(`continues the sequence numbers of a running ${exchange} venue, which cannot reset them`, async () => {
      const venue = new Venue(checkSettings({ exchange, open: true, listen: { fixPort: 0 } }), SILENT);
      const remote = { host: '127.0.0.1', port: await venue.listen() };
      const run = () => runText(on(exchange, 'logon OMS'), { remote });
      const runs = [await run(), await run()];
      await venue.stop();
      expect(runs.map(({ failures }) => failures)).to.eql([[], []]);
      const numbers = sent(runs[1].results[0]).map((text) => /35=.\|34=\d+/.exec(text)[0]);
      expect(numbers).to.eql(['35=A|34=1', '35=A|34=4', '35=1|34=5']);
    });
  }

  it("leaves the exchange's own IDs and times out of an updated script", async () => {
    const { text, failures } = await runText(on('nyse', `logon BROKER1\nBROKER1 > ${NYSE_ORDER}\n`), { update: true });
    expect(failures).to.eql([]);
    expect(text).to.match(/BROKER1 < 35=8\|.*\|20005=0/);
    expect(text).not.to.match(/\|(20009|20010|37|17)=/);
  });

  it('takes the exchange from --exchange, for scripts and definitions', async () => {
    const folder = folderWith({
      'a.fix':
        'logon BROKER1\nBROKER1 > 35=D|11=a|55=XYZ|54=1|38=100|40=2|44=10|DisplayInst=NonDisplay\nBROKER1 < 9140=N',
      'b.def': [
        'iCONNECT',
        'I8=FIX.4.2|35=A|34=1|49=TW|52=<TIME>|56=INET|98=0|108=30|',
        'E8=FIX.4.2|9=0|35=A|34=1|49=INET|52=0|56=TW|98=0|108=30|10=0|',
      ].join('\n'),
    });
    const { code, stdout, stderr } = await fixvenue(folder, 'run', '.', '--exchange', 'nasdaq');
    expect([code, stderr], stdout).to.eql([0, '']);
    expect(stdout).to.include('2 passed');
  });
});
