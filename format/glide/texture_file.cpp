#include "format/glide/texture_file.h"

#include <algorithm>
#include <array>

#include "format/base/error.h"
#include "format/base/text.h"
#include "format/glide/structs.h"

namespace glidetrace {
namespace {

constexpr size_t kNccWords = 16 + 8 * 3;

// By TexFormat.
constexpr std::array<std::string_view, 22> kFormatNames = {
    "rgb332",   "yiq",      "a8",   "i8",   "ai44", "p8", "",     "",         "argb8332", "ayiq8422", "rgb565",
    "argb1555", "argb4444", "ai88", "ap88", "",     "",   "fxt1", "argb8888", "yuyv422",  "uyvy422",  "ayuv444"};

// Takes the next line that is more than a comment, in lower case.
std::string take_line(Bytes& content) {
  while (true) {
    const size_t end = as_text(content).find('\n');
    if (end == std::string_view::npos) throw Error("its header is incomplete");
    const std::string_view line = as_text(content.first(end));
    content = content.subspan(end + 1);
    if (const std::string_view text = trimmed(line.substr(0, line.find('#'))); !text.empty()) return lower_case(text);
  }
}

// "FIRST SECOND: a b", where a and b are powers of two. Gives their logarithms.
std::array<int, 2> take_pair(Bytes& content, std::string_view first, std::string_view second) {
  const std::string line = take_line(content);
  const std::vector<std::string_view> words = split(line, " \t:");
  if (words.size() != 4 || words[0] != first || words[1] != second)
    throw Error("expected '{} {}:' and two numbers, not '{}'", first, second, line);
  std::array<int, 2> logs{};
  for (size_t i = 0; i < logs.size(); ++i) {
    const uint64_t value = parse_number(words[2 + i]).value_or(0);
    if (!std::has_single_bit(value) || value > 2048)
      throw Error("in '{}', {} is not a power of two up to 2048", line, words[2 + i]);
    logs[i] = std::countr_zero(value);
  }
  return logs;
}

GuNccTable read_ncc(Bytes words) {
  GuNccTable table{};
  for (size_t i = 0; i < table.y.size(); ++i) {
    table.y[i] = static_cast<uint8_t>(words[2 * i]);
    table.packed[i / 4] |= uint32_t{table.y[i]} << (8 * (i % 4));
  }
  for (size_t i = 0; i < 3 * table.iq.size(); ++i) {
    const auto value = static_cast<int16_t>(load<uint16_t>(&words[2 * (table.y.size() + i)]) & 0x1FF);
    table.iq[i / 3][i % 3] = value;
    table.packed[4 + i / 3] |= static_cast<uint32_t>(value) << (18 - 9 * (i % 3));
  }
  return table;
}

}  // namespace

TextureFile::TextureFile(Bytes content) : body_(content) {
  if (as_text(body_).starts_with("\xEF\xBB\xBF")) body_ = body_.subspan(3);
  if (!take_line(body_).starts_with("3df")) throw Error("it is not a .3df file");
  std::string format = take_line(body_);
  if (format.starts_with("fxt1_")) format = "fxt1";  // The rest names the kind of block that the encoder kept to.
  if (format == "uyvy22") format = "uyvy422";        // As 3dfx's loader spells it.
  const auto* name = std::find(kFormatNames.begin(), kFormatNames.end(), format);
  if (name == kFormatNames.end()) throw Error("a Voodoo has no texture format '{}'", format);
  const auto [small, large] = take_pair(body_, "lod", "range");
  const auto [width, height] = take_pair(body_, "aspect", "ratio");
  const uint8_t top = large > kUsualTop ? kLargeTop : kUsualTop;
  shape_ = {uint8_t(top - large), uint8_t(top - small), int8_t(width - height),
            static_cast<TexFormat>(name - kFormatNames.begin()), top};
  if (!shape_.valid()) throw Error("its LOD range is backwards, or its aspect ratio is beyond 8 to 1");
}

size_t TextureFile::texel_offset() const { return uses_ncc(shape_.format) ? 2 * kNccWords : table_size(shape_.format); }

size_t TextureFile::missing_bytes() const {
  return std::max(texel_offset() + shape_.host_bytes(), body_.size()) - body_.size();
}

Buffer TextureFile::body(size_t offset, size_t size, size_t word_size) const {
  const Bytes rest = body_.subspan(std::min(offset, body_.size()));
  Buffer bytes(size);
  std::copy_n(rest.begin(), std::min(size, rest.size()), bytes.begin());
  for (size_t i = 0; i < size; i += word_size) std::reverse(&bytes[i], &bytes[i] + word_size);
  return bytes;
}

Buffer TextureFile::table() const {
  if (!uses_ncc(shape_.format)) return body(0, texel_offset(), 4);
  Buffer table;
  append_value(table, read_ncc(body(0, texel_offset(), 2)));
  return table;
}

Buffer TextureFile::texels() const {
  return body(texel_offset(), shape_.host_bytes(), is_compressed(shape_.format) ? 1 : texel_bits(shape_.format) / 8);
}

size_t table_size(TexFormat format) {
  return uses_ncc(format) ? sizeof(GuNccTable) : uses_palette(format) ? 4 * kPaletteSize : 0;
}

}  // namespace glidetrace
