// Which APIs there are.
#include <algorithm>
#include <array>

#include "format/api/family.h"
#include "format/glide/board.h"
#include "format/glide/family.h"
#include "format/iris/board.h"
#include "format/iris/family.h"

namespace glidetrace {

std::span<const Family* const> families() {
  static constexpr std::array kAll{&kGlide2Family, &kGlide3Family, &iris::kFamily};
  return kAll;
}

const Family& family(Api api) { return **std::ranges::find(families(), api, &Family::api); }

std::string board_setting(std::string_view text) {
  return iris::Board::is_named_by(text) ? iris::Board::parse(text).to_string() : Board::parse(text).to_string();
}

std::string board_setting_for(Api api, std::string_view setting) {
  if (iris::Board::is_named_by(setting) == (api == Api::kIris)) return std::string(setting);
  return api == Api::kIris ? iris::Board().to_string() : Board().to_string();
}

std::string default_board_setting() { return Board().to_string(); }

}  // namespace glidetrace
