import { expect } from 'chai';
import { truncateSync } from 'node:fs';
import path from 'node:path';
import { readTextFile } from '../../dist/common/text-file.js';
import { Draft } from '../../dist/fix/dialect/draft.js';
import { Rig } from '../support/acceptor-rig.js';
import { folderWith } from '../support/cli.js';
import { Client } from '../support/client.js';
import { ack, inBook, XYZ } from '../support/messages.js';
import { TestVenue } from '../support/test-venue.js';
import { bytesOf } from '../support/wire.js';

const MIB = 1_048_576;
const { buy } = inBook(XYZ);

/** A Heartbeat whose BodyLength is `bytes`. */
function heartbeatOf(rig, seqNum, bytes) {
  const fields = (size) => `35=0|34=${seqNum}|112=${'x'.repeat(size)}`;
  return rig.message(fields(1 + bytes - Number(/\|9=(\d+)/.exec(rig.message(fields(1)))[1])));
}

describe('at each limit and past it', () => {
  it('BodyLength', () => {
    const rig = new Rig();
    const line = rig.logOn();
    line.write(heartbeatOf(rig, 2, MIB), []);
    line.write(heartbeatOf(rig, 3, MIB + 1), [
      '35=5|58=BodyLength(9) is 1048577. The limit is 1048576 bytes.',
      'closed',
    ]);
  });

  it('messages behind a gap', () => {
    const rig = new Rig();
    const line = rig.logOn();
    for (let count = 0; count < 64; count++)
      line.write(heartbeatOf(rig, 3 + count, MIB - 200), count === 0 ? ['35=2'] : []);
    line.write(heartbeatOf(rig, 99, 4000), ['35=5|58=Too many messages wait behind the gap at 2*', 'closed']);
  });

  it('entries in a group', () => {
    const line = new Rig().logOn();
    const order = (seqNum, count) =>
      `35=D|34=${seqNum}|11=a|453=${count}${'|448=x'.repeat(count)}|55=XYZ|54=1|60=20300102-14:30:00|40=1`;
    line.send(order(2, 10_000), ['35=8']);
    line.send(order(3, 10_001), ['35=3|371=453|58=NoPartyIDs(453) has over 10000 entries, the limit. Send fewer.']);
  });

  it('quantity and price', async () => {
    const venue = await TestVenue.start('A');
    await venue.given('A', buy('most', 1e9, 1e6));
    await venue.send('A', buy('qty', 1e9 + 1, 1), { A: ['150=8|58=INVALID_QTY*'] });
    await venue.send('A', buy('price', 1, '1000000.01'), { A: ['150=8|58=INVALID_PRICE*'] });
  });

  it("a session's rate", async () => {
    const venue = await TestVenue.start('A', { sessions: [{ compId: 'A', requestsPerSecond: 2 }] });
    for (const id of ['a', 'b']) venue.clients.get('A').send(buy(id, 1, 1));
    await venue.send('A', buy('c', 1, 1), { A: [ack('a'), ack('b'), '35=j|379=c|380=4|58=THROTTLED*'] });
  });

  it('subscriptions, in all and to one book', async () => {
    const venue = await TestVenue.start('A B', { open: true });
    const client = venue.clients.get('A');
    const request = (id, symbols) =>
      `35=V|262=${id}|263=1|264=0|267=1|269=0|146=${symbols.length}|55=${symbols.join('|55=')}`;
    client.send(
      request(
        'a',
        Array.from({ length: 10_000 }, (_, index) => `S${index}`),
      ),
    );
    expect((await client.drain()).filter((each) => each.includes('|35=W|'))).to.have.length(10_000);
    await venue.send('A', request('b', ['XYZ']), { A: ['35=Y|281=2'] });
    await venue.send('B', request('twice', ['XYZ', 'XYZ']), { B: ['35=Y|281=0|58=DUPLICATE*'] });
    for (let count = 0; count <= 10; count++)
      await venue.send('B', request(count, ['XYZ']), { B: [count < 10 ? '35=W' : '35=Y|281=2'] });
  });

  it('statuses', async () => {
    const venue = await TestVenue.start('A');
    const client = venue.clients.get('A');
    for (let count = 0; count < 10_000; count++) client.send(`35=g|335=r${count}|263=1`);
    expect((await client.drain()).filter((each) => each.includes('|35=h|'))).to.have.length(10_000);
    await venue.send('A', '35=g|335=more|263=1', { A: ['35=j|379=more|380=4|58=THROTTLED*'] });
  });

  it('connections that have not logged on', async () => {
    const venue = await TestVenue.start('B');
    const clients = [];
    for (let count = 0; count <= 1000; count++) clients.push(await Client.connect(venue.port, 'A'));
    expect([
      await clients[1000].next(),
      await clients[999].logOn().then((text) => text.includes('|35=A|')),
    ]).to.deep.equal([undefined, true]);
    expect(venue.logged[1]).to.match(
      /^Refused a connection from 127.0.0.1:\d+: 1001 connections are open, which is the limit.$/,
    );
    for (const client of clients) client.socket.destroy();
  });

  it("a slow reader's backlog", async () => {
    const venue = await TestVenue.start('A B');
    const party = venue.venue.clients.get('A');
    const socket = venue.venue.socketFrom(venue.clients.get('A').socket.pause().localPort);
    const body = new Draft('B').add(58, 'x'.repeat(MIB));
    const send = () => venue.venue.turn(() => party.sendOnce(body));
    while (socket.writableLength <= 256 * MIB) send();
    expect(socket.destroyed).to.equal(false);
    send();
    expect(socket.destroyed).to.equal(true);
    venue.clients.get('A').socket.destroy();
    venue.clients.delete('A');
    await venue.given('B', buy('b', 1, 1));
  });

  it('a request and a file', async () => {
    const venue = await TestVenue.start('');
    const post = (bytes) => venue.call('POST', '/api/clock/advance', '{"ms":1}'.padEnd(bytes));
    expect((await post(MIB)).status).to.equal(200);
    expect(await post(MIB + 1)).to.deep.equal({ status: 413, body: { error: 'The body is over the limit of 1 MiB.' } });
    const file = path.join(folderWith({ big: 'abcd' }), 'big');
    truncateSync(file, 64 * MIB);
    expect(readTextFile(file).length).to.equal(64 * MIB);
    truncateSync(file, 64 * MIB + 1);
    expect(() => readTextFile(file)).to.throw('is over 64 MiB');
  });

  it('a resend, however often it is asked for', () => {
    const rig = new Rig();
    let written = '';
    const connection = rig.acceptor.open({ write: (bytes) => (written += bytes.toString('latin1')) });
    const after = (work) => {
      written = '';
      work();
      rig.acceptor.flush();
      return [...written.matchAll(/.34=(\d+).{20,60}43=Y/g)].map(([, seqNum]) => Number(seqNum));
    };
    after(() => connection.receive(bytesOf(rig.message('35=A|34=1|98=0|108=30'))));
    after(() => Array.from({ length: 25_000 }, () => rig.party.send(new Draft('8').add(11, 'a'))));
    const tick = () => after(() => rig.acceptor.tick());
    const ask = (seqNum) => after(() => connection.receive(bytesOf(rig.message(`35=2|34=${seqNum}|7=2|16=0`))));
    const slices = [ask(2), ask(3), tick(), tick(), tick(), tick()];
    expect(slices.map((each) => [each[0], each.length])).to.deep.equal([
      [2, 10_000],
      [undefined, 0],
      [2, 10_000],
      [10_002, 10_000],
      [20_002, 5000],
      [undefined, 0],
    ]);
  });
});
