// write_iris_header FORM HEADER: fills in each @name@ of a form with that part of the description of IRIS GL.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "format/base/file.h"
#include "format/base/text.h"
#include "format/iris/board.h"
#include "format/iris/declaration.h"
#include "format/iris/functions.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kMaxFormBytes = 64 * kKibibyte;

std::string definitions_of(Type group, std::set<std::string>& defined) {
  std::string text;
  for (const Symbol& each : spellings(value_type(group))) {
    if (defined.insert(each.name).second) text += fmt::format("#define {} {}\n", each.name, each.value);
  }
  return text;
}

std::string constants() {
  const std::initializer_list<std::pair<Type, std::string_view>> groups = {
#define GROUP(name) {Type::k##name, #name},
#define VALUE(...)
#define END_GROUP
#include "format/iris/constants.def"
  };
  std::string text;
  std::set<std::string> defined;
  for (const auto& [group, name] : groups) {
    if (group != Type::kDevice && group != Type::kMonitor)
      text += fmt::format("\n/* {} */\n{}", name, definitions_of(group, defined));
  }
  return text;
}

std::string definitions_of(Type group) {
  std::set<std::string> defined;
  return definitions_of(group, defined);
}

std::string buttons() {
  std::string text;
  for (int number = 0; number < int(Device::kSBBUT8); ++number)
    text += fmt::format("#define BUT{} {}\n", number, number + 1);
  return text;
}

// Those that a program can call, in the order of their names.
std::vector<const Signature*> public_signatures() {
  std::vector<const Signature*> all(kFamily.signatures.begin(), kFamily.signatures.end());
  std::erase_if(all, [](const Signature* each) { return facts_of(function_of(*each)).where == Where::kInternal; });
  std::ranges::sort(all, {}, [](const Signature* each) { return lower_case(each->name); });
  return all;
}

// Whether it takes nothing but pointers to a few ints.
bool has_long_form(const Signature& signature) {
  return !signature.parameters.empty() && std::ranges::all_of(signature.parameters, [](const Parameter& each) {
    return facts_of(type_of(each)).element == Element::kInt && each.type->passing != ValueType::Passing::kScalar;
  });
}

std::string long_form(const Signature& signature) {
  const bool writes = signature.answers;
  const size_t count = writes ? signature.parameters.size() : facts_of(type_of(signature.parameters[0])).count;
  std::string parameters = writes ? "" : "const long* v";
  std::string arguments = writes ? "" : "narrow";
  std::string copies;
  for (size_t i = 0; i < count; ++i) {
    if (writes) {
      parameters += fmt::format("{}long* {}", i > 0 ? ", " : "", signature.parameters[i].name);
      arguments += fmt::format("{}&narrow[{}]", i > 0 ? ", " : "", i);
      copies += fmt::format("  if ({0}) *{0} = narrow[{1}];\n", signature.parameters[i].name, i);
    } else {
      copies += fmt::format("  narrow[{0}] = (int)v[{0}];\n", i);
    }
  }
  const std::string call = fmt::format("  {}({});\n", signature.name, arguments);
  return fmt::format("GL_LONG_FORM({})({}) {{\n  int narrow[{}] = {{0}};\n{}}}\n", signature.name, parameters, count,
                     writes ? call + copies : copies + call);
}

// The argument of v2i may be a compound literal, which has commas.
std::string long_form_choice(const Signature& signature) {
  return signature.parameters.size() == 1
             ? fmt::format("#define {0}(...) GL_FORM_FOR({0}, __VA_ARGS__)(__VA_ARGS__)\n", signature.name)
             : fmt::format("#define {0}(first, ...) GL_FORM_FOR({0}, first)(first, __VA_ARGS__)\n", signature.name);
}

std::map<std::string, std::string> parts() {
  std::map<std::string, std::string> all = {{"last_column", std::to_string(Board().screen.width - 1)},
                                            {"last_row", std::to_string(Board().screen.height - 1)},
                                            {"lights", std::to_string(kMaxLights)},
                                            {"clip_planes", std::to_string(kMaxClipPlanes)},
                                            {"start_tag", std::to_string(kStartTag)},
                                            {"end_tag", std::to_string(kEndTag)},
                                            {"typedefs", std::string(c_typedefs())},
                                            {"constants", constants()},
                                            {"devices", definitions_of(Type::kDevice)},
                                            {"monitors", definitions_of(Type::kMonitor)},
                                            {"buttons", buttons()}};
  for (const Signature* each : public_signatures()) {
    all["prototypes"] += c_prototype(*each) + ";\n";
    if (!has_long_form(*each)) continue;
    all["long_forms"] += long_form(*each);
    all["long_form_choices"] += long_form_choice(*each);
  }
  return all;
}

void write_header(const Path& form, const Path& header) {
  std::string text(as_text(read_file(form, kMaxFormBytes)));
  for (const auto& [name, part] : parts()) {
    const std::string mark = fmt::format("@{}@", name);
    if (const size_t at = text.find(mark); at != std::string::npos) text.replace(at, mark.size(), part);
  }
  std::filesystem::remove(header);
  File::create(header).value().write(0, text_bytes(text));
}

}  // namespace
}  // namespace glidetrace::iris

int main(int count, char** arguments) try {
  if (count != 3) throw std::runtime_error("give it a form, and the header to write");
  glidetrace::iris::write_header(arguments[1], arguments[2]);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "write_iris_header: %s\n", error.what());
  return 1;
}
