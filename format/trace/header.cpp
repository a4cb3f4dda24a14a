#include "format/trace/header.h"

#include <protozero/pbf_writer.hpp>

#include <algorithm>

#include "format/base/error.h"
#include "format/trace/wire.h"

namespace glidetrace {

std::string Header::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  out.add_uint32(wire::header::kVersion, version);
  out.add_enum(wire::header::kApi, static_cast<int32_t>(api));
  for (const std::string& word : command) out.add_bytes(wire::header::kCommand, word);
  out.add_int64(wire::header::kTime, time);
  out.add_message(wire::header::kBoard, board);
  out.add_bytes(wire::header::kWriter, writer);
  out.add_bytes(wire::header::kDriver, driver);
  out.add_bytes(wire::header::kDriverIdentity, driver_identity);
  out.add_uint64(wire::header::kFirstFrame, first_frame);
  out.add_fixed64(wire::header::kJournalKey, journal_key);
  return message;
}

Header Header::decode(Bytes message) {
  Header header;
  uint32_t api = 0;
  for (protozero::pbf_reader in = wire::message(message); in.next();) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::header::kVersion): header.version = in.get_uint32(); break;
      case wire::varint(wire::header::kApi): api = in.get_uint32(); break;
      case wire::delimited(wire::header::kCommand): header.command.push_back(in.get_bytes()); break;
      case wire::varint(wire::header::kTime): header.time = in.get_int64(); break;
      case wire::delimited(wire::header::kBoard): header.board = in.get_bytes(); break;
      case wire::delimited(wire::header::kWriter): header.writer = in.get_bytes(); break;
      case wire::delimited(wire::header::kDriver): header.driver = in.get_bytes(); break;
      case wire::delimited(wire::header::kDriverIdentity): header.driver_identity = in.get_bytes(); break;
      case wire::varint(wire::header::kFirstFrame): header.first_frame = in.get_uint64(); break;
      case wire::fixed64(wire::header::kJournalKey): header.journal_key = in.get_fixed64(); break;
      default: in.skip();
    }
  }
  if (std::ranges::none_of(families(), [&](const Family* each) { return uint32_t(each->api) == api; }))
    throw Error("it is of an unknown API ({})", api);
  header.api = static_cast<Api>(api);
  header.board_facts();
  return header;
}

std::string_view release() { return GLIDETRACE_VERSION; }

}  // namespace glidetrace
