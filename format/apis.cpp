// Which APIs there are.
#include <algorithm>
#include <array>

#include "format/api/family.h"
#include "format/glide/board.h"
#include "format/glide/family.h"

namespace glidetrace {

std::span<const Family* const> families() {
  static constexpr std::array kAll{&kGlide2Family, &kGlide3Family};
  return kAll;
}

const Family& family(Api api) { return **std::ranges::find(families(), api, &Family::api); }

std::string board_setting(std::string_view text) { return Board::parse(text).to_string(); }
std::string default_board_setting() { return Board().to_string(); }

}  // namespace glidetrace
