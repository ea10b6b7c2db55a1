import { expect } from 'chai';
import { Client } from '../support/client.js';
import { ack, inBook, XYZ } from '../support/messages.js';
import { TestVenue } from '../support/test-venue.js';
import { bodyOf, fieldsOf } from '../support/wire.js';

const { buy } = inBook(XYZ);

/** `act` calls a route of session A, and returns the next message that A gets. */
async function loggedOn(settings) {
  const venue = await TestVenue.start('A', settings);
  const client = venue.clients.get('A');
  const act = async (action, body) => {
    expect((await venue.call('POST', `/api/sessions/A/${action}`, body)).status).to.equal(200);
    return client.next();
  };
  const fault = (fields) => venue.call('POST', '/api/sessions/A/faults', fields);
  return { venue, client, act, fault };
}

const logOn = async (venue, seqNum, more) => (await Client.connect(venue.port, 'A', seqNum)).logOn(more);

describe('the venue, acting on a session,', () => {
  it('logs it out, and closes the connection at the reply', async () => {
    const { venue, client, act } = await loggedOn();
    expect(bodyOf(await act('logout', { text: 'Good\x01bye' }))).to.equal('35=5|58=Good?bye');
    client.send('35=5');
    expect(await client.next()).to.equal(undefined);
    await venue.refuses('/api/sessions/A/logout', {}, 'A is not logged on.');
  });

  it('disconnects it', async () => {
    const { act } = await loggedOn();
    expect(await act('disconnect')).to.equal(undefined);
  });

  it('moves its sequence with a SequenceReset in Reset mode, and gap-fills the jump', async () => {
    const { venue, act } = await loggedOn();
    expect(await act('sequence-reset', { newSeqNo: 50 })).to.match(/\|35=4\|34=2\|.*\|52=[^|]*\|36=50\|10=/);
    await venue.send('A', buy('a', 1, '10.00'), { A: ['34=50|150=0'] });
    await venue.send('A', '35=2|7=2|16=50', { A: ['34=2|123=Y|36=50', '34=50|43=Y|150=0'] });
    await venue.refuses(
      '/api/sessions/A/sequence-reset',
      { newSeqNo: 5 },
      'newSeqNo is 5. It must be from 54 to 1000053.',
    );
  });

  it('asks for a closed range', async () => {
    const { venue, act } = await loggedOn();
    await venue.given('A', buy('a', 1, '10.00'));
    expect(bodyOf(await act('resend-request', { begin: 2, end: 2 }))).to.equal('35=2|7=2|16=2');
    await venue.refuses('/api/sessions/A/resend-request', { end: 99 }, 'end is 99. It must be from 1 to 3.');
  });

  it('sets its sequence numbers, and never resends a message under a number that was used again', async () => {
    const { venue, client } = await loggedOn();
    await venue.given('A', buy('a', 1, '10.00'));
    await client.close();
    await venue.call('POST', '/api/sessions/A/sequence', { nextInbound: 20, nextOutbound: 2 });
    expect(fieldsOf(await logOn(venue, 19))[58]).to.match(/^MsgSeqNum too low, expecting 20 but received 19\./);
    await venue.logOn('A', 20);
    await venue.send('A', '35=2|7=1|16=0', { A: ['34=1|123=Y|36=4'] });
  });

  it('refuses a Logon for its sequence number, but not one that resets', async () => {
    const { venue, client, fault } = await loggedOn();
    await client.close();
    await fault({ kind: 'logonTooLow', numbers: 3, always: true });
    expect(fieldsOf(await logOn(venue, 2))[58]).to.match(/^MsgSeqNum too low, expecting 5 but received 2\./);
    expect(bodyOf(await logOn(venue, 1, '|141=Y'))).to.equal('35=A|98=0|108=0|141=Y');
  });

  it('sends News and status messages', async () => {
    const { venue, act } = await loggedOn();
    const sent = async (...args) => bodyOf(await act(...args));
    expect(await sent('news', { headline: 'Close', text: 'At 13:00\r\nToday', urgency: 'flash' })).to.equal(
      '35=B|61=1|148=Close|33=2|58=At 13:00|58=Today',
    );
    expect(await sent('news', { headline: 'Hello' })).to.equal('35=B|148=Hello|33=1|58=Hello');
    expect(await sent('trading-session-status', { status: 'preClose' })).to.equal('35=h|336=DAY|325=Y|340=5');
    expect(await sent('security-status', { symbol: 'XYZ' })).to.equal(
      '35=f|55=XYZ|167=CS|325=Y|326=17|60=20300102-14:30:00.000',
    );
    await venue.refuses(
      '/api/sessions/A/security-status',
      { symbol: 'NO' },
      'The instrument names NO, which is not a listed equity. Use one of: XYZ, ABC. To list it, add it under "equities" in the settings, or start the venue with --open.',
    );
  });

  it('sends any message, valid or not, and resends it', async () => {
    const { venue, client, act } = await loggedOn();
    client.expectsStockFix = false;
    expect(bodyOf(await act('send', { message: '8=FIX.4.4|35=U7|34=99|9999=x|Side=Buy|57=desk|44=' }))).to.equal(
      '35=U7|57=desk|9999=x|54=1|44=',
    );
    await venue.send('A', '35=2|7=2|16=2', { A: ['35=U7|34=2|43=Y|9999=x'] });
    await venue.refuses(
      '/api/sessions/A/send',
      { message: '58=x' },
      'message has no MsgType. Start it with 35=B, or MsgType=News.',
    );
  });

  it('sends the PossDupFlag and OrigSendingTime that it is given, and writes its own in a resend', async () => {
    const { venue, client, act } = await loggedOn();
    client.expectsStockFix = false;
    const given = '43=N|122=20200102-14:30:00';
    expect(await act('send', { message: `35=U7|9999=x|${given}` })).to.include(`|${given}|9999=x|`);
    const { A } = await venue.send('A', '35=2|7=2|16=2', { A: ['35=U7|34=2|43=Y|9999=x'] });
    expect([A[0].match(/\|(43|122)=/g), A[0].includes('20200102')]).to.deep.equal([['|43=', '|122='], false]);
    await venue.refuses(
      '/api/sessions/A/send',
      { message: '35=0|35=1' },
      'message has two MsgTypes. To repeat that tag, use an "edit" fault.',
    );
  });

  it('answers an order with a session Reject or a BusinessMessageReject, and does not enter it', async () => {
    const { venue, fault } = await loggedOn();
    await fault({ kind: 'sessionReject', tag: 'Price' });
    await venue.send('A', buy('a', 1, '10.00'), { A: ['35=3|45=2|371=44|372=D|373=5|58=ON_DEMAND *'] });
    await fault({ kind: 'businessReject', reason: 4, text: 'Try later' });
    await venue.send('A', buy('a', 1, '10.00'), { A: ['35=j|372=D|379=a|380=4|58=Try later'] });
    await venue.send('A', buy('a', 1, '10.00'), { A: ['37=O1|150=0'] });
  });

  it("edits a message's fields, and resends the edited body under a sound header", async () => {
    const { venue, client, fault } = await loggedOn();
    client.expectsStockFix = false;
    await fault({
      kind: 'edit',
      match: 'ExecType=New',
      set: '44=9.99|58=hi|49=OTHER|97=Y',
      add: '55=ABC',
      remove: 'AvgPx|52',
    });
    const { A } = await venue.send('A', buy('a', 1, '10.00'), { A: [ack('a')] });
    const body =
      '97=Y|37=O1|11=a|150=0|17=E1|55=XYZ|54=1|39=0|38=1|14=0|151=1|40=2|44=9.99|59=0|60=20300102-14:30:00.000|58=hi|55=ABC';
    expect(A[0]).to.contain(`|35=8|34=2|49=OTHER|56=A|${body}|10=`);
    const resent = await venue.send('A', '35=2|7=2|16=2', { A: ['49=VENUE|43=Y'] });
    expect(resent.A[0]).to.contain(`|${body}|10=`);
    expect((await fault({ kind: 'edit' })).body).to.deep.equal({
      error: 'kind is edit, which needs "set", "add" or "remove".',
    });
  });
});

describe('a session schedule', () => {
  const HOUR = 3_600_000;
  const schedule = { start: '08:00', end: '17:00' };

  it('logs out and resets at its end, and refuses a Logon until its next start', async () => {
    const venue = await TestVenue.start('A B', { sessions: [{ compId: 'A', schedule }, { compId: 'B' }] });
    await venue.advance(7.5 * HOUR - 1);
    await venue.advance(1, { A: ['35=5|58=The session has ended for the day.'] });
    expect(fieldsOf(await logOn(venue, 1))).to.include({
      34: '1',
      35: '5',
      58: 'The session is outside its hours. It starts at 2030-01-03T13:00:00.000Z, market time.',
    });
    await venue.advance(15 * HOUR);
    expect(fieldsOf(await logOn(venue, 1))).to.include({ 35: 'A', 34: '2' });
  });

  it('keeps the reports of cancel on disconnect for the next day', async () => {
    const venue = await TestVenue.start('A', {
      sessionSchedule: schedule,
      sessions: [{ compId: 'A', cancelOnDisconnect: true }],
    });
    await venue.given('A', buy('a', 1, '10.00', '|59=1'));
    await venue.advance(24 * HOUR, { A: ['35=5'] });
    await venue.logOn('A');
    await venue.send('A', '35=2|7=1|16=1', { A: ['34=1|150=4|58=DISCONNECT *'] });
  });

  it('runs past midnight, skips days, and can keep the sequence', async () => {
    const overnight = { timeZone: 'UTC', start: '22:00', end: '15:00', days: ['tue'], resetSequence: false };
    const venue = await TestVenue.start('A', { sessions: [{ compId: 'A', schedule: overnight }] });
    await venue.advance(HOUR / 2, { A: ['35=5'] });
    expect(fieldsOf(await logOn(venue, 9))[58]).to.contain('2030-01-08T22:00:00.000Z');
    expect((await venue.get('/api/sessions'))[0].nextOutbound).to.equal(4);
  });
});
