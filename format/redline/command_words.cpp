#include "format/redline/command_words.h"

#include <utility>

#include "format/limits.h"
#include "format/redline/vertex_types.h"

namespace glidetrace::redline {
namespace {

constexpr uint32_t kLowHalf = UINT16_MAX, kHighHalf = ~kLowHalf;
constexpr uint32_t kStateBits = 0xF000, kShiftBits = 0x0F80;
constexpr size_t kMostWords = kMaxDataBytes / sizeof(uint32_t);

// The shift in a word that loads a register counts only with a mask, and no known one has a mask.
constexpr uint32_t key_of(uint32_t first_word) {
  return (first_word & kStateBits) != 0 ? first_word & ~kShiftBits : first_word & kLowHalf;
}

std::optional<Function> command_that_starts_with(uint32_t word) {
  using Row = std::pair<uint32_t, Function>;
  static constexpr auto kCommands = [] {
    auto all = std::to_array({
#define ENTRY(...)
#define COMMAND(number, name, first, ...) Row(key_of(uint32_t(first)), Function::name),
#include "format/redline/entry_points.def"
    });
    std::ranges::sort(all);
    return all;
  }();
  const auto* const found = std::ranges::lower_bound(kCommands, key_of(word), {}, &Row::first);
  return found != kCommands.end() && found->first == key_of(word) ? std::optional(found->second) : std::nullopt;
}

bool is_in_first_word(Type type) {
  return type == Type::kFlags || type == Type::kVertexType || type == Type::kLastPixel;
}

uint32_t uncounted_vertices(Type type) { return uint32_t(type) - uint32_t(Type::kCountedVertices); }

// Empty if its type of vertex is unknown.
std::string_view letters_of(const Call& command) {
  switch (function_of(command)) {
    case Function::VL_IntLine:
    case Function::VL_IntPolyline: return "P";
    case Function::VL_TriangleFill: return "XY";
    case Function::VL_Particles: return "PDZK";
    default: return vertex_letters(command.arguments[0]);
  }
}

// Calls visit(word, field, bits, shift): the field is those bits of that word of a vertex, once it is shifted left.
template <class Visit>
void for_each_field(std::string_view letters, Visit visit) {
  for (size_t word = 0; word < letters.size(); ++word) {
    if (const size_t field = kFieldLetters.find(letters[word]); field != std::string_view::npos) {
      visit(word, static_cast<Field>(field), UINT32_MAX, 0);
    } else {
      visit(word, letters[word] == 'P' ? Field::kX : kWidth, kHighHalf, 0);
      visit(word, letters[word] == 'P' ? Field::kY : kHeight, kHighHalf, 16);
    }
  }
}

FieldSet fields_of(std::string_view letters) {
  FieldSet fields;
  for_each_field(letters, [&](size_t /*word*/, Field field, uint32_t /*bits*/, int /*shift*/) { fields.add(field); });
  return fields;
}

Vertices read_vertices(std::string_view letters, Words words, Buffer& storage) {
  const FieldSet fields = fields_of(letters);
  const size_t count = words.size() / letters.size(), size = 4 * fields.size();
  storage.resize(count * size);
  for_each_field(letters, [&](size_t word, Field field, uint32_t bits, int shift) {
    for (size_t i = 0, at = 4 * fields.slot(field); i < count; ++i, at += size)
      store(&storage[at], words[i * letters.size() + word] << shift & bits);
  });
  return {count > 0 ? fields : FieldSet(), uint32_t(count), storage};
}

enum class Reading : uint8_t { kWhole, kCutShort, kUnknown };

class CommandReader {
 public:
  // `piece_end` gives the end of the piece that a word is in.
  CommandReader(Words words, size_t start, const std::function<size_t(size_t)>& piece_end)
      : words_(words), first_(words[start]), next_(start + 1), piece_end_(piece_end) {}

  Reading read(Call& command, Buffer& vertex_storage) {
    const std::optional<Function> function = command_that_starts_with(first_);
    if (!function && (first_ & kStateBits) == 0) return Reading::kUnknown;
    command = function ? make_call(*function) : make_call(Function::unknownState, {first_, take()});
    uint64_t vertex_count = 0;
    bool has_vertices = false;
    size_t argument = 0;
    for (const Parameter& parameter : function ? command.signature->parameters : std::span<const Parameter>()) {
      const Type type = type_of(parameter);
      if (parameter.type->passing == ValueType::Passing::kScalar) {
        command.arguments[argument++] = take_scalar(type);
      } else if (parameter.type->passing == ValueType::Passing::kInput) {
        return take_data(type, command);
      } else {
        vertex_count += type == Type::kVertex ? 1 : uint64_t{take()} + uncounted_vertices(type);
        has_vertices = true;
      }
    }
    return has_vertices ? take_vertices(vertex_count, command, vertex_storage) : outcome();
  }

  size_t end() const { return next_; }

 private:
  Reading outcome() const { return next_ <= words_.size() ? Reading::kWhole : Reading::kCutShort; }
  uint32_t peek() const { return next_ < words_.size() ? words_[next_] : 0; }
  uint32_t take() { return std::pair{peek(), ++next_}.first; }
  Words take(size_t count) {
    next_ += count;
    return outcome() == Reading::kWhole ? words_.subspan(next_ - count, count) : Words();
  }

  uint32_t take_scalar(Type type) {
    if (is_in_first_word(type)) return first_ >> 16;
    return type == Type::kHigh ? peek() >> 16 : type == Type::kLow ? take() & kLowHalf : take();
  }

  Reading take_data(Type type, Call& command) {
    if (next_ + (type == Type::kPiece ? 1 : 0) > words_.size()) return Reading::kCutShort;
    const uint64_t count = type == Type::kPiece ? piece_end_(next_) - next_ : data_size(command) / sizeof(uint32_t);
    if (count > kMostWords) return Reading::kUnknown;
    command.data[0] = std::as_bytes(take(size_t(count)));
    return outcome();
  }

  Reading take_vertices(uint64_t count, Call& command, Buffer& storage) {
    const std::string_view letters = letters_of(command);
    if (letters.empty() || count > kMaxVertices) return Reading::kUnknown;
    command.vertices = read_vertices(letters, take(size_t(count) * letters.size()), storage);
    return outcome();
  }

  Words words_;
  uint32_t first_;
  size_t next_;
  const std::function<size_t(size_t)>& piece_end_;
};

Call raw_command(Function function, Words words) {
  return make_call(function, {words[0]}, std::as_bytes(words.subspan(1, std::min(words.size() - 1, kMostWords))));
}

bool write_vertices(const Call& command, std::vector<uint32_t>& words) {
  const std::string_view letters = letters_of(command);
  const Vertices& vertices = command.vertices;
  if (letters.empty() || (vertices.count > 0 && vertices.fields != vertex_fields_of(command))) return false;
  const size_t start = words.size();
  words.resize(start + vertices.count * letters.size());
  for_each_field(letters, [&](size_t word, Field field, uint32_t bits, int shift) {
    for (size_t i = 0; i < vertices.count; ++i)
      words[start + i * letters.size() + word] |= (vertices.bits(i, field) & bits) >> shift;
  });
  return true;
}

bool write_words(const Call& command, std::vector<uint32_t>& words) {
  const size_t first = words.size();
  words.push_back(first_word_of(function_of(command)));
  const uint32_t* argument = command.arguments.data();
  std::optional<uint64_t> vertex_count;
  for (const Parameter& parameter : command.signature->parameters) {
    const Type type = type_of(parameter);
    if (is_in_first_word(type)) {
      words[first] |= *argument++ << 16;
    } else if (type == Type::kLow) {
      words.back() |= *argument++ & kLowHalf;
    } else if (parameter.type->passing == ValueType::Passing::kScalar) {
      words.push_back(*argument++ << (type == Type::kHigh ? 16 : 0));
    } else if (parameter.type->passing == ValueType::Passing::kInput) {
      const Bytes data = command.data[0];
      if (type == Type::kPiece ? data.empty() : data.size() != data_size(command)) return false;
      for (size_t at = 0; at + 4 <= data.size(); at += 4) words.push_back(load<uint32_t>(&data[at]));
    } else if (type == Type::kVertex) {
      vertex_count = vertex_count.value_or(0) + 1;
    } else {
      vertex_count = std::max(command.vertices.count, uncounted_vertices(type));
      words.push_back(command.vertices.count - uncounted_vertices(type));
    }
  }
  return !vertex_count || (vertex_count == command.vertices.count && write_vertices(command, words));
}

}  // namespace

FieldSet vertex_fields_of(const Call& command) { return fields_of(letters_of(command)); }

uint64_t data_size(const Call& command) {
  const auto named = [&](std::string_view name) { return uint64_t{command.named(name)}; };
  const auto half = [&](std::string_view name) { return named(name) & kLowHalf; };
  switch (function_of(command)) {
    case Function::VL_MemWrite: return round_up<uint64_t>(named("bytes"), 4);
    case Function::VL_MemWriteRect:
    case Function::VL_LoadBuffer: return round_up<uint64_t>(named("byte_width"), 4) * named("height");
    case Function::VL_BitbltMem: return 4 * half("words") * half("height");
    case Function::VL_Lookup: return round_up<uint64_t>(half("width"), 4) * half("height");
    case Function::VL_Warp: return 8 * half("width") * half("height");
    case Function::VL_SetPalette:
    case Function::VL_SetTexturePalette: return 4 * half("count");
    default: return 0;
  }
}

// The sink may end the title, whose exit handlers may issue more. So it keeps nothing while it is at work.
void Fifo::issue(std::vector<uint32_t> words, std::vector<Piece> pieces, const CallSink& sink) {
  if (words.empty()) return;
  if (pieces.front().starts_command) cut_off(sink);
  for (Piece& piece : pieces) piece.start += words_.size();
  pieces.insert(pieces.begin(), pieces_.begin(), pieces_.end());
  words.insert(words.begin(), words_.begin(), words_.end());
  *this = {};

  const auto piece_after = [&](size_t word) { return std::ranges::upper_bound(pieces, word, {}, &Piece::start); };
  const std::function<size_t(size_t)> piece_end = [&](size_t word) {
    return piece_after(word) != pieces.end() ? piece_after(word)->start : words.size();
  };
  Buffer vertices;
  for (size_t start = 0; start < words.size();) {
    CommandReader reader(words, start, piece_end);
    Call command;
    const Reading reading = reader.read(command, vertices);
    if (reading == Reading::kCutShort) {
      words_.assign(words.begin() + ptrdiff_t(start), words.end());
      pieces_.assign(std::prev(piece_after(start)), pieces.end());
      for (Piece& piece : pieces_) piece.start -= std::min(piece.start, start);
      return;
    }
    if (reading == Reading::kUnknown) command = raw_command(Function::unknownCommand, Words(words).subspan(start));
    command.caller = std::prev(piece_after(start))->caller.get();
    sink(command);
    start = reading == Reading::kUnknown ? words.size() : reader.end();
  }
}

void Fifo::cut_off(const CallSink& sink) {
  const Fifo rest = std::exchange(*this, {});
  if (rest.words_.empty()) return;
  Call command = raw_command(Function::cutCommand, rest.words_);
  command.caller = rest.pieces_.front().caller.get();
  sink(command);
}

bool write_command(const Call& command, std::vector<uint32_t>& words) {
  const size_t start = words.size();
  if (first_word_of(function_of(command)) != 0 && write_words(command, words)) return true;
  words.resize(start);
  return false;
}

}  // namespace glidetrace::redline
