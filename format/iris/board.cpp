#include "format/iris/board.h"

#include <algorithm>
#include <protozero/pbf_writer.hpp>

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/trace/wire.h"

namespace glidetrace::iris {
namespace {

constexpr std::string_view kBoardName = "vgx";
constexpr uint32_t kFirstSideField = 10;

// In the order of their fields.
template <class AnyBoard>
auto sides_of(AnyBoard& board) {
  return std::array{&board.screen.width, &board.screen.height, &board.window.width, &board.window.height};
}

int checked_side(uint64_t side) {
  if (side < 1 || side > kMaxScreenSide)
    throw Error("a screen or a window is limited to between 1 and {} pixels a side, not {}", kMaxScreenSide, side);
  return static_cast<int>(side);
}

}  // namespace

bool Board::is_named_by(std::string_view text) {
  return lower_case(trimmed(text.substr(0, text.find(',')))) == kBoardName;
}

Board Board::parse(std::string_view text) {
  const std::string lower = lower_case(text);
  const std::vector<std::string_view> parts = split(lower, ",");
  Board board;
  for (size_t i = 1; i < parts.size(); ++i) {
    const std::vector<std::string_view> words = split(parts[i], "=x");
    if (words.size() != 3 || (words[0] != "screen" && words[0] != "window") || !parse_number(words[1]) ||
        !parse_number(words[2]))
      throw Error("unknown board setting '{}': use screen=WIDTHxHEIGHT or window=WIDTHxHEIGHT", parts[i]);
    const auto side = [&](size_t word) { return checked_side(parse_number(words[word]).value_or(0)); };
    (words[0] == "screen" ? board.screen : board.window) = {side(1), side(2)};
  }
  return board;
}

std::string Board::to_string() const {
  return fmt::format("{},screen={}x{},window={}x{}", kBoardName, screen.width, screen.height, window.width,
                     window.height);
}

BoardFacts Board::facts() const {
  return {std::string(kBoardName),
          {{"screen_width", screen.width}, {"screen_height", screen.height}},
          to_string(),
          fmt::format("a VGX with a screen of {}x{}", screen.width, screen.height)};
}

std::string Board::encode() const {
  std::string message;
  protozero::pbf_writer out(message);
  uint32_t field = kFirstSideField;
  for (const int* side : sides_of(*this)) out.add_int32(field++, *side);
  return message;
}

Board Board::decode(std::string_view message) {
  Board board;
  const std::array sides = sides_of(board);
  for (protozero::pbf_reader in = wire::message(text_bytes(message)); in.next();) {
    const uint32_t side = in.tag() - kFirstSideField;
    if (side < sides.size() && in.tag_and_type() == wire::varint(in.tag())) {
      *sides[side] = checked_side(in.get_uint32());
    } else {
      in.skip();
    }
  }
  return board;
}

}  // namespace glidetrace::iris
