// A small order routing hub on QuickFIX C++. It takes orders from a customer over FIX, sends them to a venue under
// ClOrdIDs of its own, and passes the answers back. It shares no code with fixvenue.
//
//   g++ -std=c++14 -w hub.cpp -o hub -lquickfix -lpthread      (Debian: libquickfix-dev)
//   ./hub FIX44-fixvenue.xml 9880 9878 &
//   fixvenue certify --via-fix 127.0.0.1:9880 --fix-port 9878
#include <quickfix/Application.h>
#include <quickfix/Session.h>
#include <quickfix/ThreadedSocketAcceptor.h>
#include <quickfix/ThreadedSocketInitiator.h>

#include <netinet/in.h>
#include <sys/syscall.h>

#include <csignal>
#include <ctime>
#include <iostream>
#include <mutex>
#include <set>

using std::string;

// QuickFIX has no setting for the address, and listens on all of them. This keeps it on loopback.
extern "C" int bind(int socket, const sockaddr* address, socklen_t length) noexcept {
  if (address->sa_family != AF_INET) return syscall(SYS_bind, socket, address, length);
  sockaddr_in loopback = *reinterpret_cast<const sockaddr_in*>(address);
  loopback.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  return syscall(SYS_bind, socket, &loopback, sizeof loopback);
}

const FIX::SessionID CUSTOMER("FIX.4.4", "OMS", "CUSTOMER"), VENUE("FIX.4.4", "BROKER1", "VENUE");
// ClOrdID, OrigClOrdID and BusinessRejectRefID.
const int ID_TAGS[] = {11, 41, 379};

// QuickFIX counts a Logout as the next message even when it comes past a gap, and so never asks for the first missing
// one. Stepping back by one cancels that count.
static void keepGapOpen(const FIX::Message& message, const FIX::SessionID& id) {
  if (message.getHeader().getField(35) != "5") return;
  FIX::Session* session = FIX::Session::lookupSession(id);
  const int expected = session->getExpectedTargetNum();
  if (std::stoi(message.getHeader().getField(34)) > expected) session->setNextTargetMsgSeqNum(expected - 1);
}

class Hub : public FIX::NullApplication {
 public:
  // A session Reject names a request only by its MsgSeqNum.
  void toApp(FIX::Message& message, const FIX::SessionID& session) noexcept override {
    std::lock_guard<std::mutex> lock(mutex);
    if (session == VENUE && message.isSetField(11)) sent[message.getHeader().getField(34)] = message.getField(11);
  }

  void fromAdmin(const FIX::Message& message, const FIX::SessionID& session) noexcept override {
    keepGapOpen(message, session);
    if (!(session == VENUE) || message.getHeader().getField(35) != "3") return;
    FIX::Message reject;
    reject.getHeader().setField(35, "j");
    {
      std::lock_guard<std::mutex> lock(mutex);
      reject.setField(379, sent.count(message.getField(45)) ? sent[message.getField(45)] : "NONE");
    }
    reject.setField(372, message.isSetField(372) ? message.getField(372) : "D");
    reject.setField(380, "0");
    fromApp(reject, VENUE);
  }

  void fromApp(const FIX::Message& received, const FIX::SessionID& session) noexcept override {
    FIX::Message message(received);
    const string type = message.getHeader().getField(35);
    message.getHeader().clear();
    message.getHeader().setField(35, type);
    if (session == VENUE) {
      if (toCustomer(message)) FIX::Session::sendToTarget(message, CUSTOMER);
    } else if (toVenue(message)) FIX::Session::sendToTarget(message, VENUE);
    else refuse(received);
  }

 private:
  std::mutex mutex;
  const string idPrefix = "Q" + std::to_string(std::time(nullptr)) + "-";
  std::map<string, string> ownIds, customerIds, sent;
  std::set<string> execIds;

  static void refuse(const FIX::Message& request) {
    FIX::Message reject;
    reject.getHeader().setField(35, "j");
    reject.setField(45, request.getHeader().getField(34));
    reject.setField(372, request.getHeader().getField(35));
    if (request.isSetField(11)) reject.setField(379, request.getField(11));
    reject.setField(380, "0");
    reject.setField(58, "The request has no new ClOrdID, or names an unknown order");
    FIX::Session::sendToTarget(reject, CUSTOMER);
  }

  // Returns false if the message names an order that the hub does not know.
  static bool translate(FIX::Message& message, const std::map<string, string>& ids) {
    bool hasId = false;
    for (int tag : ID_TAGS) {
      if (!message.isSetField(tag)) continue;
      if (!ids.count(message.getField(tag))) return false;
      message.setField(tag, ids.at(message.getField(tag)));
      hasId = true;
    }
    return hasId;
  }

  bool toVenue(FIX::Message& message) {
    std::lock_guard<std::mutex> lock(mutex);
    if (!message.isSetField(11) || ownIds.count(message.getField(11))) return false;
    const string id = idPrefix + std::to_string(customerIds.size() + 1);
    ownIds[customerIds[id] = message.getField(11)] = id;
    return translate(message, ownIds);
  }

  bool toCustomer(FIX::Message& message) {
    std::lock_guard<std::mutex> lock(mutex);
    // The customer asked for no status report, and must not get a repeated report twice.
    if (message.isSetField(150) && (message.getField(150) == "I" || !execIds.insert(message.getField(17)).second))
      return false;
    message.removeField(45);
    return translate(message, customerIds);
  }
};

FIX::SessionSettings settingsFor(const FIX::SessionID& session, const string& dictionary, const string& connection) {
  std::stringstream text;
  text << "[DEFAULT]\nStartTime=00:00:00\nEndTime=00:00:00\nSocketNodelay=Y\nDataDictionary=" << dictionary << "\n"
       << connection << "\n[SESSION]\nBeginString=FIX.4.4\nSenderCompID=" << session.getSenderCompID().getValue()
       << "\nTargetCompID=" << session.getTargetCompID().getValue() << "\n";
  return FIX::SessionSettings(text);
}

int main(int argc, char** argv) {
  if (argc != 4) return std::cerr << "usage: hub DICTIONARY.xml CUSTOMER_PORT VENUE_PORT\n", 2;
  const string dictionary = argv[1], customerPort = argv[2], venuePort = argv[3];
  std::signal(SIGPIPE, SIG_IGN);
  Hub hub;
  FIX::MemoryStoreFactory store;
  FIX::ThreadedSocketAcceptor acceptor(
      hub, store, settingsFor(CUSTOMER, dictionary, "ConnectionType=acceptor\nSocketAcceptPort=" + customerPort));
  FIX::ThreadedSocketInitiator initiator(
      hub, store,
      settingsFor(VENUE, dictionary,
                  "ConnectionType=initiator\nHeartBtInt=30\nReconnectInterval=1\nSocketConnectHost=127.0.0.1\n"
                  "SocketConnectPort=" + venuePort));
  acceptor.start();
  initiator.start();
  for (;;) pause();
}
