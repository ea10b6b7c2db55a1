import { expect } from 'chai';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { jsonReport } from '../../dist/testing/report/json.js';
import { serve } from '../../scripts/processes.js';
import { fixvenue, folderWith } from '../support/cli.js';
import { ORDER } from '../support/scripts.js';
import { bytesOf, frame } from '../support/wire.js';

const GOOD = `logon BROKER1\nBROKER1 > ${ORDER}\nBROKER1 < 150=0\n`;

describe('fixvenue run', () => {
  it('gives each row of a table its own name, and shows no password', async () => {
    const rows = 'cases\n  password, heartbeat\n  one, 30\n  one, 60\n  two, 60\nend\n';
    const folder = folderWith({ 'a.fix': `${rows}logon BROKER1 554=\${password}|108=\${heartbeat}\n` });
    await fixvenue(folder, 'run', 'a.fix', '--junit', 'junit.xml');
    expect(readFileSync(path.join(folder, 'junit.xml'), 'utf8').match(/(?<=<testcase name=")[^"]*/g)).to.deep.equal([
      'a.fix [password: ***, heartbeat=30]',
      'a.fix [password: ***, heartbeat=60, row 2]',
      'a.fix [password: ***, heartbeat=60, row 3]',
    ]);
  });

  it('shows progress, and for a failure the place, the difference and the last messages', async () => {
    const folder = folderWith({
      'a.fix': GOOD,
      'sub/b.FIX': 'logon BROKER1\nBROKER1 > 35=1|112=x\nBROKER1 < 35=0|TestReqID=y',
      '_part.fix': 'nonsense',
      'notes.txt': '',
    });
    expect(await fixvenue(folder, 'run', '.')).to.deep.equal({
      code: 1,
      stderr: '',
      stdout: `[1/2] ok   a.fix
[2/2] FAIL sub/b.FIX

sub/b.FIX:3:1: BROKER1 got Heartbeat, which is not as expected.
  BROKER1 < 35=0|TestReqID=y
    TestReqID(112)  expected y, got x
  Last messages:
    BROKER1 > 35=A|34=1|98=0|108=30|141=Y
    BROKER1 < 35=A|34=1|98=0|108=30|141=Y
    BROKER1 > 35=1|34=2|112=x
    BROKER1 < 35=0|34=2|112=x

1 passed, 1 failed
`,
    });
  });

  it('filters, shards and checks, and exits 2 when that leaves nothing', async () => {
    const folder = folderWith({ 'a.fix': GOOD, 'b.fix': GOOD, 'c.fix': `${GOOD}BROKER1 < 35=9`, 'empty/x.txt': '' });
    const cases = [
      [['.', '--filter', 'B.'], 0, '[1/1] ok   b.fix\n1 passed, 0 failed\n'],
      [['.', '--shard', '1/3'], 0, '[1/1] ok   a.fix\n1 passed, 0 failed\n'],
      [['.', '--check'], 0, '3 checked, and none run: the syntax and the settings are sound.\n'],
      [['.', '--filter', 'z'], 2, 'No script has "z" in its name.\n'],
      [['empty'], 2, "No script is in empty. A script's name ends in .fix or .def.\n"],
    ];
    for (const [args, code, text] of cases) {
      expect(await fixvenue(folder, 'run', ...args)).to.deep.equal({
        code,
        stdout: code ? '' : text,
        stderr: code ? text : '',
      });
    }
  });

  it('keeps message text as text, and passwords out, in every report', async () => {
    const hostile = '\\<script>&"]]>\\x00\\x1b';
    const script = `settings\n  sessions: [{ compId: BROKER1, password: hunter2 }]\nend\nlogon BROKER1 Password=hunter2\nBROKER1 > 35=1|112=${hostile}\nBROKER1 < 35=0|112=other|554=hunter2`;
    const folder = folderWith({ '<b>.fix': script });
    const { stdout } = await fixvenue(
      folder,
      'run',
      '.',
      '--junit',
      'out/r.xml',
      '--html',
      'out/r.html',
      '--json',
      'out/r.json',
    );
    const [xml, html, json] = ['xml', 'html', 'json'].map((kind) =>
      readFileSync(path.join(folder, `out/r.${kind}`), 'utf8'),
    );
    for (const text of [stdout, xml, html, json]) expect(text).to.not.match(/hunter2|(?!\n)\p{Cc}/u);
    for (const text of [xml, html])
      expect(text)
        .to.contain('&#60;script&#62;&#38;&#34;]]&#62;\\x00\\x1b')
        .and.not.match(/<script|<b>\.fix/);
    expect(xml).to.contain('tests="1" failures="1"').and.contain('<failure message="BROKER1 got Heartbeat');
    const { summary, results } = JSON.parse(json);
    expect(summary).to.deep.equal({ passed: 0, failed: 1, skipped: 0 });
    expect(results[0].transcript.at(-1).message).to.contain('\x01112=<script>&"]]>\x00\x1b\x01');
  });

  it('runs against a venue that is already up, with or without its control API', async () => {
    const venue = await serve(undefined, '--clock', 'manual');
    const folder = folderWith({
      'a.fix': GOOD,
      'b.fix': GOOD.replace('11=a', '11=b').replace(/.*150=0/, ''),
      'c.fix': 'halt ABC',
    });
    const connect = ['--connect', `127.0.0.1:${venue.fixPort}`];
    const { stdout } = await fixvenue(folder, 'run', '.', ...connect);
    expect(stdout)
      .to.contain('ok   a.fix')
      .and.contain('b.fix:2:1: BROKER1 got ExecutionReport, which nothing expected')
      .and.contain('Give its address with --control');
    expect(await fixvenue(folder, 'run', 'c.fix', ...connect, '--control', `127.0.0.1:${venue.httpPort}`)).to.include({
      code: 0,
    });
    await venue.stop();
    expect((await fixvenue(folder, 'run', 'a.fix', ...connect)).stdout).to.contain(
      `Cannot connect to 127.0.0.1:${venue.fixPort}: nothing listens there.`,
    );
  });

  it('misses nothing that another acceptor sends early or in one packet', async () => {
    const packet = ['35=A|56=C', '35=0', '35=1|112=ping', '35=B|148=first', '35=B|148=second', '35=5']
      .map((fields) => frame(fields))
      .join('');
    let heard = '';
    const server = net.createServer((socket) =>
      socket.on('data', (data) => (heard += data)).once('data', () => socket.write(bytesOf(packet))),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const folder = folderWith({ 'a.fix': 'logon C\nC < Headline=first\nC < Headline=second\nC < 35=5' });
    const { code } = await fixvenue(
      folder,
      'run',
      'a.fix',
      '--connect',
      `127.0.0.1:${server.address().port}`,
      '--target',
      'OTHER',
    );
    server.close();
    expect(code).to.equal(0);
    expect(heard).to.contain('\x0156=OTHER\x01112=ping\x01');
  });
});

describe('a JSON report', () => {
  it('masks a password wherever it stands', () => {
    const text = '554=hunter2';
    const result = {
      name: text,
      remark: text,
      failure: { message: text, statement: text, details: [text] },
      transcript: [],
    };
    expect(jsonReport({ properties: { OMS: text }, results: [result] }).match(/554=[^"]*/g)).to.deep.equal(
      Array(6).fill('554=***'),
    );
  });
});
