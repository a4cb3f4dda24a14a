#include "replayer/iris/c_program.h"

#include <fmt/format.h>

#include "backend/iris/library/call_slots.h"
#include "backend/iris/library/portable_calls.h"
#include "format/api/symbols.h"
#include "format/iris/declaration.h"
#include "replayer/export/c_source.h"

namespace glidetrace::iris {
namespace {

// Longer arrays, but for those of doubles, are written as words.
constexpr size_t kMostElementsInLine = 16;
// The colour maps' time is carried over by waiting, for at most so long.
constexpr int32_t kMostRetracesAwaited = 10 * kRetracesPerSecond;

std::string_view c_element_type(Element element) {
  return std::array{"", "Byte", "short", "unsigned short", "int", "unsigned", "float", "double"}[size_t(element)];
}

std::string c_element(Element element, const std::byte* at) {
  switch (element) {
    case Element::kByte: return std::to_string(load<uint8_t>(at));
    case Element::kShort: return std::to_string(load<int16_t>(at));
    case Element::kUnsignedShort: return std::to_string(load<uint16_t>(at));
    case Element::kUnsigned: return fmt::format("{:#x}", load<uint32_t>(at));
    case Element::kFloat: return c_float(load<float>(at));
    case Element::kDouble: return c_double(load<double>(at));
    default: return std::to_string(load<int32_t>(at));
  }
}

class ProgramWriter {
 public:
  explicit ProgramWriter(const Board& board) : calls_(board) { add_statement(make_call(Function::foreground)); }

  void add(const Call& call) {
    if (!call.synthetic && !std::exchange(has_begun_, true)) source_.comment("The frame itself.");
    if (function_of(call) == Function::passRetraces) await_retraces(whole(call, 0));
    calls_.translate(call, [this](const Call& each) {
      // A window that the frame ends by closing stays open to be looked at.
      if (closes_window(each) || (!closings_.empty() && function_of(each) == Function::winset))
        return closings_.push_back(make_call(function_of(each), {each.arguments[0]}));
      for (const Call& closing : std::exchange(closings_, {})) add_statement(closing);
      add_statement(each);
    });
  }

  std::string text(uint64_t frame) {
    if (calls_.machine().open && closings_.empty()) add_statement(make_call(Function::gflush));
    declare(Function::gexit);
    return fmt::format(
        "/* Frame {} of an IRIS GL trace, written by glidetrace. It draws the frame and waits for Enter.\n"
        "   Build it with: cc FILE.c -lgl */\n"
        "#include <math.h>\n#include <stdint.h>\n#include <stdio.h>\n\n{}\n{}",
        frame, c_typedefs(), source_.text("", "gexit();"));
  }

 private:
  void declare(Function function) { source_.declare(c_prototype(signature_of(function)) + ";"); }

  void await_retraces(int32_t count) {
    if (count > kMostRetracesAwaited) return source_.comment("Here more time would pass for the colour maps.");
    declare(Function::gsync);
    source_.add(fmt::format("for (int i = 0; i < {}; ++i) gsync();", count));
  }

  std::string window_variable(uint32_t id) {
    std::string name = fmt::format("window{}", id);
    source_.declare(fmt::format("int {};", name));
    return name;
  }

  std::string scalar(Type type, uint32_t word) {
    if (std::string name = source_.symbol(symbol_name(Api::kIris, value_type(type), word), word); !name.empty())
      return name;
    if (type == Type::kAxis && std::string_view("xyzXYZ").find(char(word)) != std::string_view::npos)
      return fmt::format("'{}'", char(word));
    if (type == Type::kAxis) return "0";
    return c_element(facts_of(type).element, bytes_of(word).data());
  }

  std::string pointer(Type type, const CArgument& argument) {
    if (argument.room == 0) return "NULL";
    const TypeFacts& facts = facts_of(type);
    const size_t size = size_of(facts.element);
    if (argument.bytes.empty() || (argument.bytes.size() > kMostElementsInLine * size && size != sizeof(double)))
      return "(void*)" + source_.array(argument.bytes, 0, argument.room);
    std::vector<std::string> elements;
    for (size_t at = 0; at + size <= argument.bytes.size(); at += size)
      elements.push_back(c_element(facts.element, &argument.bytes[at]));
    const bool is_flat = type != Type::kText && type != Type::kGlyphs && facts.count != 16 &&
                         facts.passing != ValueType::Passing::kVertices;
    const size_t count = round_up(argument.room, size) / size;
    return fmt::format("{}({}[{}]){{{}}}", is_flat ? "" : "(void*)", c_element_type(facts.element),
                       count > elements.size() ? std::to_string(count) : "", fmt::join(elements, ", "));
  }

  void add_statement(const Call& call) {
    if (!unpack_arguments(call, calls_.machine(), arguments_))
      return source_.comment(fmt::format("Here was a {} that asked for more than it gave.", call.signature->name));
    std::vector<std::string> texts;
    for (const Parameter& parameter : call.signature->parameters) {
      const Type type = type_of(parameter);
      const CArgument& argument = arguments_[texts.size()];
      if (is_collector_buffer(type)) {
        source_.declare(fmt::format("float collected[{}];", kCollectorRoom));
        texts.emplace_back("(void*)collected");
      } else if (names_window(call)) {
        texts.push_back(window_variable(argument.word));
      } else if (opens_window(call)) {
        texts.emplace_back("\"glidetrace\"");
      } else {
        const bool is_scalar = parameter.type->passing == ValueType::Passing::kScalar;
        texts.push_back(is_scalar ? scalar(type, argument.word) : pointer(type, argument));
      }
    }
    declare(function_of(call));
    source_.add(fmt::format("{}{}({});", opens_window(call) ? window_variable(call.answer->result) + " = " : "",
                            call.signature->name, fmt::join(texts, ", ")));
  }

  PortableCalls calls_;
  CSource source_;
  CArguments arguments_;
  std::vector<Call> closings_;  // that no other call has followed yet
  bool has_begun_ = false;
};

}  // namespace

std::string write_c_program(const Header& header, uint64_t frame, const CallSource& calls) {
  ProgramWriter writer(Board::decode(header.board));
  calls([&](const Call& call) { writer.add(call); });
  return writer.text(frame);
}

}  // namespace glidetrace::iris
