#include "replayer/compare/compared_values.h"

#include <fmt/core.h>

#include <algorithm>

#include "format/base/text.h"

namespace glidetrace {
namespace {

std::string bracketed(std::string_view text, std::string_view other) {
  const std::vector<MarkedField> fields = marked_fields(text, other);
  if (text.empty()) return "<absent>";
  if (std::ranges::all_of(fields, &MarkedField::differs)) return printable(text);
  std::string line;
  for (const MarkedField& field : fields) {
    line += line.empty() ? "" : ", ";
    line += field.differs ? fmt::format("[{}]", field.text) : std::string(field.text);
  }
  return printable(line);
}

std::vector<std::string_view> fields_of(std::string_view text) {
  std::vector<std::string_view> fields;
  for (size_t end = 0; end != std::string_view::npos; text.remove_prefix(std::min(end + 2, text.size()))) {
    end = text.find(", ");
    fields.push_back(text.substr(0, end));
  }
  return fields;
}

}  // namespace

std::string compared_values_text(std::span<const ComparedValue> values) {
  std::string text;
  for (const ComparedValue& value : values)
    text += fmt::format("  {}\n    A: {}\n    B: {}\n", value.name, bracketed(value.a, value.b),
                        bracketed(value.b, value.a));
  return text;
}

Json compared_values_json(std::span<const ComparedValue> values) {
  const auto or_null = [](const std::string& value) { return value.empty() ? Json() : Json(value); };
  Json list = Json::array();
  for (const ComparedValue& value : values) {
    if (value.differs()) list.push_back({{"name", value.name}, {"a", or_null(value.a)}, {"b", or_null(value.b)}});
  }
  return list;
}

std::vector<ComparedValue> compare_states(std::span<const StateValue> a, std::span<const StateValue> b) {
  std::vector<ComparedValue> values;
  for (const StateValue& own : a) {
    const auto other = std::ranges::find(b, own.name, &StateValue::name);
    values.push_back({own.name, own.text, other != b.end() ? other->text : ""});
  }
  for (const StateValue& other : b) {
    if (std::ranges::find(a, other.name, &StateValue::name) == a.end()) values.push_back({other.name, "", other.text});
  }
  return values;
}

std::vector<ComparedValue> only_differing(std::vector<ComparedValue> values) {
  std::erase_if(values, [](const ComparedValue& value) { return !value.differs(); });
  return values;
}

std::vector<MarkedField> marked_fields(std::string_view text, std::string_view other) {
  const std::vector<std::string_view> others = fields_of(other);
  std::vector<MarkedField> marked;
  for (const std::string_view field : fields_of(text))
    marked.push_back({field, marked.size() >= others.size() || others[marked.size()] != field});
  return marked;
}

}  // namespace glidetrace
