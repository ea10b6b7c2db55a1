// The ceiling: a Node socket that answers each order with two canned reports, and checks nothing.
// usage: node bare-acceptor.js PORT
import net from 'node:net';
import { bytesOf, frame, timestamp } from '../../test/support/wire.js';

const message = (type, fields) => bytesOf(frame(`35=${type}|34=1|49=VENUE|52=${timestamp()}|56=LOAD|${fields}`));
const report = (fields) => message(8, `37=1|11=1|17=1|55=XYZ|54=1|38=100|40=2|44=10.00|60=${timestamp()}|${fields}`);
const LOGON = message('A', '98=0|108=30|141=Y');
const REPORTS = Buffer.concat([
  report('150=0|39=0|14=0|151=100|6=0'),
  report('150=F|39=2|14=100|151=0|6=10.00|31=10.00|32=100'),
]);
const TRAILER = '\x0110=';

net
  .createServer({ noDelay: true }, (socket) => {
    let [rest, isFirst] = ['', true];
    socket.on('error', () => {});
    socket.on('data', (chunk) => {
      const text = rest + chunk.toString('latin1');
      const answers = [];
      for (let at = 0; (at = text.indexOf(TRAILER, at) + 1) > 0; isFirst = false)
        answers.push(isFirst ? LOGON : REPORTS);
      rest = text.slice(1 - TRAILER.length);
      socket.write(Buffer.concat(answers));
    });
  })
  .listen(Number(process.argv[2]), '127.0.0.1');
