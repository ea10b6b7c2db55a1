// Holds FIX messages to a dictionary, with QuickFIX C++ at its strictest.
// usage: validator DICTIONARY.xml [TRANSPORT.xml], where the second is the FIXT dictionary of FIX 5.0.
// In: one message a line, with SOH.   Out: LINE_NUMBER complaint, for each invalid message.
#include <quickfix/DataDictionary.h>
#include <quickfix/Message.h>
#include <iostream>

// QuickFIX checks no value inside a group, so each entry is also validated as the body of a made-up message.
const std::string ENTRY = "GroupEntry";

class Validator {
 public:
  Validator(const std::string& file, const std::string& transportFile)
      : dictionary(file), entries(file), transport(transportFile) {
    for (FIX::DataDictionary* each : {&dictionary, &entries, &transport}) {
      each->checkFieldsOutOfOrder(true);
      each->checkFieldsHaveValues(true);
      each->checkUserDefinedFields(true);
      each->allowUnknownMsgFields(false);
    }
    entries.addMsgType(ENTRY);
  }

  void validate(const std::string& text) {
    const FIX::DataDictionary& body = FIX::Message::isAdminMsgType(FIX::identifyType(text)) ? transport : dictionary;
    const FIX::Message message(text, transport, body, true);
    FIX::DataDictionary::validate(message, &transport, &body);
    // QuickFIX leaves these to its session layer, whatever the dictionary says.
    for (int tag : {FIX::FIELD::MsgSeqNum, FIX::FIELD::SenderCompID, FIX::FIELD::SendingTime, FIX::FIELD::TargetCompID})
      if (!message.getHeader().isSetField(tag)) throw FIX::RequiredTagMissing(tag);
    validateGroups(text, message, message.getHeader());
    validateGroups(text, message, message);
  }

 private:
  void validateGroups(const std::string& text, const FIX::Message& message, const FIX::FieldMap& parent) {
    for (auto group = parent.g_begin(); group != parent.g_end(); ++group) {
      if (FIX::IntConvertor::convert(parent.getField(group->first)) != static_cast<int>(group->second.size()))
        throw FIX::RepeatingGroupCountMismatch(group->first);
      for (const FIX::FieldMap* entry : group->second) {
        validateEntry(message, *entry);
        validateGroups(text, message, *entry);
        // QuickFIX writes an entry in the dictionary's order, so one that came in another order reads differently.
        std::string ordered;
        if (text.find('\1' + entry->calculateString(ordered)) == std::string::npos)
          throw FIX::TagOutOfOrder(group->first);
      }
    }
  }

  void validateEntry(const FIX::Message& message, const FIX::FieldMap& entry) {
    FIX::Message alone;
    alone.getHeader() = message.getHeader();
    alone.getTrailer() = message.getTrailer();
    alone.getHeader().setField(FIX::MsgType(ENTRY));
    for (const FIX::FieldBase& field : entry) {
      entries.addMsgField(ENTRY, field.getTag());
      alone.setField(field, false);
    }
    entries.validate(alone, true);
  }

  FIX::DataDictionary dictionary, entries, transport;
};

template <typename Error>
std::string tagOf(const FIX::Exception& error) {
  const Error* about = dynamic_cast<const Error*>(&error);
  return about ? " (" + std::to_string(about->field) + ")" : "";
}

// These exceptions have no common base that holds the tag.
std::string complaintOf(const FIX::Exception& error) {
  const std::string tag = tagOf<FIX::InvalidTagNumber>(error) + tagOf<FIX::RequiredTagMissing>(error) +
                          tagOf<FIX::TagNotDefinedForMessage>(error) + tagOf<FIX::NoTagValue>(error) +
                          tagOf<FIX::IncorrectTagValue>(error) + tagOf<FIX::IncorrectDataFormat>(error) +
                          tagOf<FIX::TagOutOfOrder>(error) + tagOf<FIX::RepeatedTag>(error) +
                          tagOf<FIX::RepeatingGroupCountMismatch>(error);
  return tag.empty() ? error.what() : error.type + tag;
}

int main(int argc, char** argv) try {
  if (argc != 2 && argc != 3) return std::cerr << "usage: validator DICTIONARY.xml [TRANSPORT.xml]\n", 2;
  Validator validator(argv[1], argv[argc - 1]);
  std::string line;
  for (int number = 1; std::getline(std::cin, line); number++) {
    try {
      validator.validate(line);
    } catch (const FIX::Exception& error) {
      std::cout << number << ' ' << complaintOf(error) << '\n';
    }
  }
} catch (const FIX::ConfigError& error) {
  return std::cerr << error.what() << '\n', 2;
}
