// Which APIs there are.
#include <algorithm>
#include <array>

#include "format/api/family.h"
#include "format/glide/board.h"
#include "format/glide/family.h"
#include "format/iris/board.h"
#include "format/iris/family.h"
#include "format/redline/board.h"
#include "format/redline/functions.h"

namespace glidetrace {

std::span<const Family* const> families() {
  static constexpr std::array kAll{&kGlide2Family, &kGlide3Family, &iris::kFamily, &redline::kFamily};
  return kAll;
}

const Family& family(Api api) { return **std::ranges::find(families(), api, &Family::api); }

std::string board_setting(std::string_view text) {
  if (redline::Board::is_named_by(text)) return redline::Board::parse(text).to_string();
  return iris::Board::is_named_by(text) ? iris::Board::parse(text).to_string() : Board::parse(text).to_string();
}

std::string board_setting_for(Api api, std::string_view setting) {
  const bool is_iris = iris::Board::is_named_by(setting), is_verite = redline::Board::is_named_by(setting);
  if (api == Api::kIris) return is_iris ? std::string(setting) : iris::Board().to_string();
  if (api == Api::kRedline) return is_verite ? std::string(setting) : redline::Board().to_string();
  return is_iris || is_verite ? default_board_setting() : std::string(setting);
}

std::string default_board_setting() { return Board().to_string(); }

}  // namespace glidetrace
