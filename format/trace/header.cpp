#include "format/trace/header.h"

#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

Board decode_board(protozero::pbf_reader in) {
  Board board;
  while (in.next()) {
    switch (in.tag_and_type()) {
      case wire::varint(wire::board::kChip): board.chip = static_cast<Chip>(std::min(in.get_uint32(), 255U)); break;
      case wire::varint(wire::board::kTmuCount): board.tmu_count = in.get_int32(); break;
      case wire::varint(wire::board::kTmuBytes): board.tmu_bytes = in.get_uint32(); break;
      case wire::varint(wire::board::kFbBytes): board.fb_bytes = in.get_uint32(); break;
      case wire::varint(wire::board::kGammaEntries): board.gamma_entries = in.get_uint32(); break;
      case wire::varint(wire::board::kPacking):
        board.packing = static_cast<TexturePacking>(std::min(in.get_uint32(), 255U));
        break;
      default: in.skip();
    }
  }
  board.validate();
  return board;
}

}  // namespace

std::string Header::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  out.add_uint32(wire::header::kVersion, version);
  out.add_enum(wire::header::kApi, static_cast<int32_t>(api));
  for (const std::string& word : command) out.add_bytes(wire::header::kCommand, word);
  out.add_int64(wire::header::kTime, time);
  {
    protozero::pbf_writer nested(out, wire::header::kBoard);
    nested.add_uint32(wire::board::kChip, static_cast<uint32_t>(board.chip));
    nested.add_int32(wire::board::kTmuCount, board.tmu_count);
    nested.add_uint32(wire::board::kTmuBytes, board.tmu_bytes);
    nested.add_uint32(wire::board::kFbBytes, board.fb_bytes);
    if (board.gamma_entries != Board().gamma_entries)
      nested.add_uint32(wire::board::kGammaEntries, board.gamma_entries);
    if (board.packing != Board().packing) nested.add_enum(wire::board::kPacking, static_cast<int32_t>(board.packing));
  }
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
      case wire::delimited(wire::header::kBoard): header.board = decode_board(in.get_message()); break;
      case wire::delimited(wire::header::kWriter): header.writer = in.get_bytes(); break;
      case wire::delimited(wire::header::kDriver): header.driver = in.get_bytes(); break;
      case wire::delimited(wire::header::kDriverIdentity): header.driver_identity = in.get_bytes(); break;
      case wire::varint(wire::header::kFirstFrame): header.first_frame = in.get_uint64(); break;
      case wire::fixed64(wire::header::kJournalKey): header.journal_key = in.get_fixed64(); break;
      default: in.skip();
    }
  }
  if (api != uint32_t(Api::kGlide2) && api != uint32_t(Api::kGlide3)) throw Error("it is of an unknown API ({})", api);
  header.api = static_cast<Api>(api);
  return header;
}

std::string_view release() { return GLIDETRACE_VERSION; }

}  // namespace glidetrace
