// A QuickFIX C++ initiator that is driven through standard input and output.
// usage: initiator SETTINGS.cfg
// In:  COMP_ID 35=D|11=a|...   Out: COMP_ID ready, COMP_ID < message (accepted), COMP_ID > message (a Reject of its own)
// "COMP_ID forget" makes it ask for a resend of all that followed the first Logon.
// As in QuickFIX/J, the settings LogonTag, LogonTag1 and so on add fields to the Logon.
#include <quickfix/Application.h>
#include <quickfix/DataDictionary.h>
#include <quickfix/MessageStore.h>
#include <quickfix/Session.h>
#include <quickfix/SessionSettings.h>
#include <quickfix/SocketInitiator.h>
#include <algorithm>
#include <iostream>

struct Relay : FIX::NullApplication {
  const FIX::SessionSettings& settings;
  explicit Relay(const FIX::SessionSettings& settings) : settings(settings) {}

  static void print(const FIX::SessionID& session, std::string text) {
    std::replace(text.begin(), text.end(), '\1', '|');
    std::cout << session.getSenderCompID().getValue() + " " + text + "\n" << std::flush;
  }
  void onLogon(const FIX::SessionID& session) override { print(session, "ready"); }
  void toAdmin(FIX::Message& message, const FIX::SessionID& session) override {
    if (message.getHeader().getField(35) == "3") print(session, "> " + message.toString());
    if (message.getHeader().getField(35) != "A") return;
    const FIX::Dictionary& own = settings.get(session);
    std::string key = "LogonTag";
    for (int count = 1; own.has(key); key = "LogonTag" + std::to_string(count++)) {
      const std::string field = own.getString(key);
      message.setField(std::stoi(field), field.substr(field.find('=') + 1));
    }
  }
  void fromAdmin(const FIX::Message& message, const FIX::SessionID& session) throw() override {
    const std::string type = message.getHeader().getField(35);
    if (type == "3" || (type == "0" && message.isSetField(112))) print(session, "< " + message.toString());
  }
  void fromApp(const FIX::Message& message, const FIX::SessionID& session) throw() override {
    print(session, "< " + message.toString());
  }
};

int main(int argc, char** argv) {
  if (argc != 2) return std::cerr << "usage: initiator SETTINGS.cfg\n", 2;
  FIX::SessionSettings settings(argv[1]);
  const FIX::Dictionary& defaults = settings.get();
  const std::string version = settings.getSessions().begin()->getBeginString();
  const std::string target = settings.getSessions().begin()->getTargetCompID();
  const bool isFixt = version == "FIXT.1.1";
  FIX::DataDictionary transport(defaults.getString(isFixt ? "TransportDataDictionary" : "DataDictionary"));
  FIX::DataDictionary application(defaults.getString(isFixt ? "AppDataDictionary" : "DataDictionary"));
  Relay relay(settings);
  FIX::MemoryStoreFactory store;
  FIX::SocketInitiator initiator(relay, store, settings);
  initiator.start();

  for (std::string compId, fields; std::cin >> compId >> std::ws && std::getline(std::cin, fields);) {
    FIX::Session& session = *FIX::Session::lookupSession(FIX::SessionID(version, compId, target));
    if (fields == "forget") {
      session.setNextTargetMsgSeqNum(2);
      continue;
    }
    std::string text = "8=" + version + "|9=0|" + fields + "|10=000|";
    std::replace(text.begin(), text.end(), '|', '\1');
    FIX::Message message(text, transport, application, false);
    session.send(message);
  }
  initiator.stop();
}
