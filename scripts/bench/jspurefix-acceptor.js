// A plain jspurefix acceptor with its integrity checks on, and no order book. Each order gets a New and a Trade report.
// usage: node jspurefix-acceptor.js PORT DICTIONARY
import 'reflect-metadata';
import net from 'node:net';
import { AsciiSession, EmptyLogFactory, SessionLauncher } from 'jspurefix';

// jspurefix has no setting for the address and listens on all of them. This keeps it on loopback.
const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (port) {
  return listen.call(this, port, '127.0.0.1');
};

class FillEverything extends AsciiSession {
  checkMsgIntegrity = true;
  lastId = 0;

  onApplicationMsg(_msgType, view) {
    const { ClOrdID, Side, OrdType, Price, Instrument, OrderQtyData } = view.toObject();
    const qty = OrderQtyData.OrderQty;
    const order = { OrderID: String(++this.lastId), ClOrdID, Side, OrdType, Price, Instrument, OrderQtyData };
    const report = (fields) =>
      this.send('8', { ...order, ExecID: String(++this.lastId), TransactTime: new Date(), ...fields });
    report({ ExecType: '0', OrdStatus: '0', CumQty: 0, LeavesQty: qty, AvgPx: 0 });
    report({ ExecType: 'F', OrdStatus: '2', CumQty: qty, LeavesQty: 0, AvgPx: Price, LastPx: Price, LastQty: qty });
  }

  onLogon() {
    return true;
  }

  onDecoded() {}
  onEncoded() {}
  onReady() {}
  onStopped() {}
}

class Launcher extends SessionLauncher {
  makeFactory() {
    return { makeSession: (config) => new FillEverything(config) };
  }
}

const [port, dictionary] = process.argv.slice(2);
const application = {
  type: 'acceptor',
  name: 'VENUE',
  protocol: 'ascii',
  dictionary,
  tcp: { host: '127.0.0.1', port: Number(port) },
};
const description = {
  application,
  BeginString: 'FIX.4.4',
  SenderCompId: 'VENUE',
  TargetCompID: 'LOAD',
  HeartBtInt: 30,
  ResetSeqNumFlag: true,
};
await new Launcher(null, description, new EmptyLogFactory()).run();
