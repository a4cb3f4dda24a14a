#include "replayer/output/call_text.h"

#include <fmt/compile.h>

#include <algorithm>

#include "format/base/text.h"
#include "format/trace/compression.h"
#include "replayer/output/call_walk.h"
#include "replayer/output/ink.h"

namespace glidetrace {
namespace {

constexpr std::string_view kNumberColor = ink::kCyan, kSymbolColor = ink::kYellow, kTextColor = ink::kGreen;

// A name, its separators, a number and its colour all fit in this.
constexpr size_t kRoomForValue = 96;

}  // namespace

std::string scalar_text(Api api, const ValueType& type, uint32_t value) {
  const Parameter parameter{&type, ""};
  const Signature signature{.result = &type, .parameters = {&parameter, 1}};
  CallText writer(api, false);
  const std::string_view text = writer.format({.signature = &signature, .arguments = {value}});
  return std::string(text.substr(1, text.size() - 2));
}

uint32_t content_hash(Bytes bytes) { return batch_check(bytes); }

inline void CallText::reserve(size_t more) {
  if (length_ + more > line_.size()) line_.resize(2 * (length_ + more));
}

[[gnu::always_inline]] inline void CallText::put(std::string_view piece) {
  char* to = &line_[length_];
  length_ += piece.size();
  if (__builtin_constant_p(piece.size()) || piece.size() > 4) {
    std::memcpy(to, piece.data(), piece.size());
  } else {
    for (const char letter : piece) *to++ = letter;
  }
}

[[gnu::always_inline]] inline void CallText::start_value(std::string_view name) {
  reserve(kRoomForValue);
  if (!std::exchange(first_in_group_, false)) put(", ");
  if (name.empty()) return;
  put(name);
  put(" = ");
}

void CallText::put_colored(std::string_view color, std::string_view piece) {
  reserve(piece.size() + kRoomForValue);
  if (color_) put(color);
  put(piece);
  if (color_) put(ink::kPlain);
}

inline void CallText::open(std::string_view name, bool is_list) {
  start_value(name);
  put(is_list ? "[" : "{");
  first_in_group_ = true;
}

inline void CallText::close(bool is_list) {
  reserve(1);
  put(is_list ? "]" : "}");
  first_in_group_ = false;
}

void CallText::decimal(std::string_view name, std::string_view digits) {
  start_value(name);
  put_colored(kNumberColor, digits);
}

void CallText::integer(std::string_view name, int64_t value) { decimal(name, fmt::format_int(value).c_str()); }

void CallText::hex(std::string_view name, uint32_t value) {
  start_value(name);
  put_colored(kNumberColor, fmt::format(FMT_COMPILE("{:#010x}"), value));
}

inline void CallText::real(std::string_view name, float value) {
  const auto bits = std::bit_cast<uint32_t>(value);
  if (floats_.empty()) floats_.resize(kFloatSlots);
  FloatText& known = floats_[bits * 0x9E3779B1U >> (32 - kFloatSlotBits)];
  if (known.bits != bits) {
    known.bits = bits;
    known.length =
        static_cast<uint8_t>(fmt::format_to(known.digits.data(), FMT_COMPILE("{}"), value) - known.digits.data());
  }
  start_value(name);
  if (color_) put(kNumberColor);
  std::memcpy(&line_[length_], &known, sizeof known);
  length_ += known.length;
  if (color_) put(ink::kPlain);
}

void CallText::symbol(std::string_view name, std::string_view value) {
  start_value(name);
  put_colored(kSymbolColor, value);
}

void CallText::text(std::string_view name, std::string_view value) {
  std::string quoted;
  for (const char letter : value) quoted.append(letter == '"' || letter == '\\' ? "\\" : "").push_back(letter);
  start_value(name);
  put_colored(kTextColor, '"' + printable(quoted) + '"');
}

void CallText::bytes(std::string_view name, Bytes value) {
  start_value(name);
  put_colored(ink::kDim, value.empty()
                             ? "<none>"
                             : fmt::format("<{}, hash {:08x}>", counted(value.size(), "byte"), content_hash(value)));
}

template <class Spell>
void CallText::vertex(FieldSet fields, Bytes words, Spell spell) {
  if (vertices_.empty()) vertices_.resize(size_t{1} << kVertexSlotBits);
  VertexText& known = vertices_[content_hash(words) >> (32 - kVertexSlotBits)];
  if (known.fields == fields && same_bytes(words, Bytes(known.words).first(words.size()))) {
    reserve(known.length);
    std::memcpy(&line_[length_], known.text.data(), known.length);
    length_ += known.length;
    return;
  }
  const size_t start = length_;
  spell();
  if (length_ - start > known.text.size()) return;
  known.fields = fields;
  known.length = static_cast<uint32_t>(length_ - start);
  std::ranges::copy(words, known.words.begin());
  std::memcpy(known.text.data(), &line_[start], known.length);
}

std::string_view CallText::format(const Call& call) {
  length_ = 0;
  put_colored(ink::kBold, call.signature->name);
  put("(");
  first_in_group_ = true;
  CallWalk walk(family_, call, *this);
  walk.parameters();
  reserve(kRoomForValue);
  put(")");
  if (walk.has_result()) {
    put(" = ");
    first_in_group_ = true;
    walk.result({});
  }
  return {line_.data(), length_};
}

}  // namespace glidetrace
