import { expect } from 'chai';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { scratch } from '../../scripts/processes.js';
import { Client } from '../support/client.js';
import { TestVenue } from '../support/test-venue.js';
import { bodyOf, split } from '../support/wire.js';

describe('message log', () => {
  it("holds both directions in QuickFIX's format, one valid message a line, with no password", async () => {
    const folder = path.join(scratch(), 'logs');
    const venue = await TestVenue.start('', { messageLog: folder, sessions: [{ compId: '../A', password: 'secret' }] });
    const client = await Client.connect(venue.port, '../A');
    await client.logOn('|554=secret');
    client.send('35=1|112=two\nlines');
    await client.next();
    await client.close();

    const lines = readFileSync(path.join(folder, 'FIX.4.4-VENUE-..%2FA.messages.current.log'), 'latin1')
      .trimEnd()
      .split('\n');
    const messages = lines.map((line) => /^\d{8}-\d\d:\d\d:\d\d\.\d{3} : (.*)$/.exec(line)[1].replaceAll('\x01', '|'));
    expect(split(messages.join('')).messages.map(bodyOf)).to.deep.equal([
      '35=A|98=0|108=0|554=***',
      '35=A|98=0|108=0',
      '35=1|112=two lines',
      '35=0|112=two lines',
    ]);
  });
});
