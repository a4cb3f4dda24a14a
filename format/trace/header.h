#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "format/api/family.h"

namespace glidetrace {

// See trace.proto. Its texts come from the file and are not safe to print as they are.
struct Header {
  uint32_t version = 0;
  Api api = Api::kGlide3;
  std::vector<std::string> command;
  int64_t time = 0;
  std::string board;  // a Board message, which its API reads; empty for the default one
  std::string writer;
  std::string driver;
  std::string driver_identity;
  uint64_t first_frame = 0;
  uint64_t journal_key = 0;

  // Throws Error, or protozero::exception, for a board that cannot be.
  BoardFacts board_facts() const { return family(api).board_facts(board); }

  std::string encode() const;
  static Header decode(Bytes message);
};

// The release of glidetrace.
std::string_view release();

}  // namespace glidetrace
