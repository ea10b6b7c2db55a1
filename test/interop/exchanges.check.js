// Needs g++ and libquickfix-dev.
import { expect } from 'chai';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { starterFiles } from '../../dist/cli/starter-files.js';
import { exchangeDictionaryFile } from '../../dist/common/package-files.js';
import { loadExchange } from '../../dist/venue/settings/exchange-files.js';
import { compile, launch, QUICKFIX_FLAGS, scratch } from '../../scripts/processes.js';
import { exchangeVenue, SPEECH } from '../support/exchange-flow.js';
import { fieldsOf } from '../support/wire.js';

const STRICT = ['ValidateFieldsOutOfOrder', 'ValidateFieldsHaveValues', 'ValidateUserDefinedFields'];

let program;

/** Starts a venue, and an initiator with the settings that `init` writes, for the sessions A, B and the drop copy COPY. */
async function logOn(name, defaults) {
  const { venue, api } = await exchangeVenue(name, defaults);
  const cwd = scratch();
  const files = starterFiles({}, loadExchange(name), cwd);
  const [common, session] = files.get('clients/quickfix.cfg').split(/(?=\[SESSION])/);
  const logonTags = files.get('clients/quickfixj.cfg').match(/^LogonTag.*\n/gm) ?? [];
  const settings = [
    common.replace('9878', venue.port).replace(`clients/${name}.xml`, exchangeDictionaryFile(name)),
    ...STRICT.map((key) => `${key}=Y\n`),
    ...['A', 'B', 'COPY'].map((compId) => [session, ...logonTags].join('').replaceAll('BROKER1', compId)),
  ];
  writeFileSync(path.join(cwd, 'test.cfg'), settings.join(''));
  program ??= compile('test/interop/initiator.cpp', ...QUICKFIX_FLAGS);
  const initiator = launch(program, ['test.cfg'], {
    cwd,
    stdio: 'pipe',
  });
  const lines = () => initiator.output.stdout.split('\n').slice(0, -1);
  const write = (compId, text) => initiator.stdin.write(`${compId} ${text}\n`);
  await initiator.until(() => lines().length === 3);
  let [read, count] = [3, 0];

  /** The ExecType, or else the MsgType, of each message that a session has accepted since the last call. */
  const received = async (compId, awaited = `|112=${++count}|`) => {
    if (awaited.includes('|112=')) write(compId, `35=1|112=${count}`);
    const isOwn = (line) => line.startsWith(`${compId} `);
    await initiator.until(() =>
      lines()
        .slice(read)
        .some((line) => isOwn(line) && line.includes(awaited)),
    );
    const messages = lines().slice(read).filter(isOwn).map(fieldsOf);
    read = lines().length;
    return messages
      .flatMap(({ 35: type, 150: execType }) => (type === '0' ? [] : (execType ?? `35=${type}`)))
      .join(' ');
  };
  const send = (compId, message) => (write(compId, message), received(compId));
  const finish = async () => {
    for (const compId of ['B', 'COPY']) await received(compId);
    initiator.stdin.end();
    expect(await initiator.exited).to.equal(0);
    expect(lines().filter((line) => line.includes('|35=3|'))).to.deep.equal([]);
    expect(lines().some((line) => line.startsWith('COPY < ') && line.includes('|35=8|'))).to.equal(true);
  };
  return { api, write, send, received, finish };
}

/** What each family of exchanges answers. */
const NASDAQ = { replace: '5', cancel: '4', prevented: '0 D 4', massCancel: '35=PR 4' };
const NYSE = { replace: 'E 5', cancel: '6 4', prevented: '0 C C', massCancel: '4' };
const OPTIONS = { ...NYSE, prevented: '0 4', massCancel: '0 4' };

describe('a QuickFIX C++ initiator with the dictionary of an exchange', () => {
  for (const name of Object.keys(SPEECH))
    it(`trades on ${name}, and rejects nothing`, async () => {
      const { header, order, extras, cancel, massCancel, spread } = SPEECH[name];
      const answers = spread ? OPTIONS : header ? NYSE : NASDAQ;
      const { api, write, send, received, finish } = await logOn(
        name,
        header ? {} : { selfTradePrevention: 'decrement' },
      );
      const limit = (id, ...terms) => `35=D${header}|11=${id}|${order(...terms)}${extras[0]}`;
      const ofB = (message) => send('B', message.replace('ABCD', 'WXYZ'));

      expect(await send('A', limit('a', 1, 5, 1))).to.equal('0');
      expect(await send('A', limit('b', 1, 5, 2).replace('35=D', '35=G') + '|41=a')).to.equal(answers.replace);
      expect(await ofB(limit('c', 2, 2, 2))).to.equal('0 2');
      await received('A');
      expect(api('POST', `trades/${api('GET', 'trades').body[0].tradeId}/bust`, {}).status).to.equal(200);
      expect(await received('A')).to.equal('1');
      expect(await send('A', `35=F${header}|11=d|41=b|${cancel(1)}`)).to.equal(answers.cancel);
      expect(await send('A', `35=F${header}|11=e|41=none|${cancel(1)}`)).to.equal('35=9');
      expect(await send('A', limit('f', 1, 1, 1).replace('55=XYZ', '55=NONE'))).to.equal('8');

      const prevention = spread ? '|7928=N' : header ? '|7928=D' : '|1=ACC';
      expect(await send('A', limit('g', 1, 5, 1) + prevention)).to.equal('0');
      expect(await send('A', limit('h', 2, 2, 1) + prevention)).to.equal(answers.prevented);
      expect(await send('A', massCancel('i', 'A'))).to.equal(answers.massCancel);

      if (spread) {
        for (const [id, ...terms] of [
          ['q1', 1, 9, 0, 50],
          ['q2', 2, 9, 2, 50],
          ['q3', 1, 9, 0, 55],
          ['q4', 2, 9, 2, 55],
        ])
          expect(await ofB(limit(id, ...terms))).to.equal('0');
        expect(await send('A', `35=AB${header}|11=j|${spread(1, 2, 2)}|59=0`)).to.equal('0 0 0 2 2');
        expect(await send('A', `35=AB${header}|11=k|${spread(1, 5, 1)}|59=0|9416=C`)).to.equal('0 0 0');
        await received('B');
        expect(await ofB(`35=AB${header}|11=l|${spread(2, 3, 1)}|59=5`)).to.equal('0 0 0');
        api('POST', 'clock/advance', { ms: 500 });
        expect(await received('A')).to.equal('1 1');
        expect(await send('A', `35=AC${header}|11=m|41=k|${spread(1, 6, 0)}|59=0`)).to.equal('E E E 5 5 5');
        expect(await send('A', `35=F${header}|11=n|41=m`)).to.equal('6 6 6 4 4 4');
      }

      // Each side asks the other for a resend.
      expect(api('POST', 'sessions/A/faults', { kind: 'ignore' }).status).to.equal(200);
      write('A', limit('lost', 1, 1, 0, 55));
      write('A', limit('o', 1, 1, 0, 55));
      expect(await received('A', '|11=o|')).to.equal('0 0');
      write('A', 'forget');
      write('A', limit('p', 1, 1, 0, 55));
      expect(await received('A', '|11=p|')).to.match(new RegExp(`^0 ${answers.replace} 1 .* 0 0$`));
      await finish();
    });
});
