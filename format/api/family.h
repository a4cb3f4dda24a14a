// An API as data: all that reading, writing and printing its traces has to know of it.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "format/api/api.h"
#include "format/api/screen.h"
#include "format/call.h"

namespace glidetrace {

struct VertexField {
  std::string_view name;
  ValueType::Look look = ValueType::Look::kFloat;  // or hexadecimal, or fixed point
};

struct BoardFacts {
  std::string chip;
  std::vector<std::pair<std::string_view, uint64_t>> sizes;
  std::string setting;           // as board_setting() has it
  std::string phrase;            // "a Voodoo2 with 2 TMUs of 4.0 MiB"
  std::string_view old_release;  // of the API, if the title's library was of one that differs: "Glide 2.11"
};

// The bytes of pixels that a call of Kind::kLfb moves.
struct PixelTraffic {
  uint64_t written = 0;
  uint64_t read = 0;
};

struct Family {
  Api api;
  std::string_view name;  // "Glide 3"
  std::string_view word;  // in JSON

  FunctionNumber first_function;
  std::span<const Signature* const> signatures;  // from that on; null where it has none

  std::span<const Symbol> (*symbols)(const ValueType& enumeration);

  std::span<const VertexField, kFieldCount> vertex_fields;  // by Field
  bool vertices_have_stale_fields;                          // titles fill in only those that the state uses

  std::span<const Size> screen_modes;
  // Which of them a call of Role::kOpens asks for.
  uint32_t (*screen_mode)(const Call& call);
  // Of the Board message in a header. Throws Error or protozero::exception.
  BoardFacts (*board_facts)(std::string_view message);

  // How many a call asks for.
  uint64_t (*triangle_count)(const Call& call);
  PixelTraffic (*pixel_traffic)(const Call& call);

  // Null if it has no such function.
  const Signature* find(uint32_t function) const {
    return function - first_function < signatures.size() ? signatures[function - first_function] : nullptr;
  }
  const Signature* find(std::string_view function) const;
  const VertexField& field(Field which) const { return vertex_fields[static_cast<size_t>(which)]; }
};

// Those of any API that a list such as "grTexDownload*, grBufferSwap" names, in either case. Throws Error if a part
// names none.
std::set<FunctionNumber> functions_named(std::string_view list);

// These are in format/apis.cpp.
std::span<const Family* const> families();
const Family& family(Api api);
// A board as a user names it, such as "voodoo1,tmus=2", with all its sizes spelt out. Throws Error.
std::string board_setting(std::string_view text);
// What a title of this API gets: the board that is named if it is one of that API's, and otherwise their default.
std::string board_setting_for(Api api, std::string_view setting);
std::string default_board_setting();

}  // namespace glidetrace
