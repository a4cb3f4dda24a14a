#include "format/call_set.h"

#include <algorithm>
#include <cstdio>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/text.h"

namespace glidetrace {
namespace {

constexpr size_t kMaxFileBytes = 16 * kMebibyte;

// Spaces separate them, but not around the dash or the slash of one.
std::vector<std::string> items_of(std::string_view part) {
  std::vector<std::string> items;
  bool goes_on = false;
  for (const std::string_view word : split(part, " \t\r\n")) {
    if (items.empty() || !(goes_on || word.starts_with('-') || word.starts_with('/'))) items.emplace_back();
    items.back() += word;
    goes_on = word == "-" || word.ends_with('/');
  }
  return items;
}

Buffer read_standard_input(size_t most) {
  Buffer content(most);
  content.resize(std::fread(content.data(), 1, most, stdin));
  return content;
}

}  // namespace

NumberRange NumberRange::parse(std::string_view text) {
  if (text == "*") return {};
  const size_t dash = text.find('-');
  const auto first = parse_number(trimmed(text.substr(0, dash)));
  const std::string_view end = dash == std::string_view::npos ? text : trimmed(text.substr(dash + 1));
  const auto last = end.empty() || end == "*" ? kEndless : parse_number(end);
  if (!first || !last) throw Error("'{}' is not a number or a range such as 10-20", text);
  if (*last < *first) throw Error("the range '{}' ends before it starts", text);
  return {*first, *last};
}

std::string NumberRange::text() const {
  return first == last ? std::to_string(first)
                       : fmt::format("{}-{}", first, last == kEndless ? "" : std::to_string(last));
}

CallSet CallSet::parse(std::string_view text) {
  CallSet set;
  for (const std::string_view part : split(text, ",")) {
    if (part.starts_with('@')) {
      set.add_file(part.substr(1));
    } else {
      for (const std::string& item : items_of(part)) set.add(item);
    }
  }
  if (set.items_.empty()) throw Error("the set '{}' is empty", text);
  return set;
}

void CallSet::add(std::string_view item) {
  const std::string text = lower_case(item);
  const auto filter_named = [](std::string_view name) {
    return name == "draw" || name == "render" ? Filter::kDraw : name == "frame" ? Filter::kFrame : Filter::kAny;
  };
  if (filter_named(text) != Filter::kAny) {
    items_.push_back({{}, 1, filter_named(text)});
    return;
  }
  const size_t slash = text.find('/');
  Item parsed{NumberRange::parse(std::string_view(text).substr(0, slash))};
  if (slash != std::string::npos) {
    const std::string_view suffix = std::string_view(text).substr(slash + 1);
    parsed.filter = filter_named(suffix);
    if (parsed.filter == Filter::kAny) parsed.step = parse_number(suffix).value_or(0);
    if (parsed.step == 0) throw Error("in '{}', what follows / has to be a step above 0, 'draw' or 'frame'", item);
  }
  items_.push_back(parsed);
}

void CallSet::add_file(std::string_view name) {
  const Buffer content =
      name == "-" ? read_standard_input(kMaxFileBytes + 1) : read_file(path_from_utf8(name), kMaxFileBytes + 1);
  try {
    if (content.size() > kMaxFileBytes) throw Error("a file of numbers is limited to {}", byte_size(kMaxFileBytes));
    const std::string text = decode_text_file(as_text(content));
    for (const std::string_view line : split(text, "\n")) {
      for (const std::string_view part : split(line.substr(0, line.find('#')), ",")) {
        for (const std::string& item : items_of(part)) add(item);
      }
    }
  } catch (const Error& error) {
    throw Error("{}: {}", name, error.what());
  }
}

bool CallSet::Item::meets(uint64_t number, uint64_t count) const {
  const uint64_t from = std::max(number, range.first);
  const uint64_t to = std::min(number + count - 1, range.last);
  return from <= to && (step - (from - range.first) % step) % step <= to - from;
}

bool CallSet::contains(uint64_t number, const Call& call) const {
  return std::any_of(items_.begin(), items_.end(), [&](const Item& item) {
    const bool kind_fits =
        item.filter == Filter::kAny || (item.filter == Filter::kDraw ? draws(call) : call.ends_frame);
    return kind_fits && item.meets(number, call.repeat);
  });
}

bool CallSet::contains_frame(uint64_t frame) const {
  return std::any_of(items_.begin(), items_.end(), [&](const Item& item) { return item.meets(frame, 1); });
}

uint64_t CallSet::first_from(uint64_t number) const {
  uint64_t first = kEndless;
  for (const auto& [range, step, filter] : items_) {
    const uint64_t from = std::max(number, range.first);
    const uint64_t further = (step - (from - range.first) % step) % step;
    if (from <= range.last && further <= range.last - from) first = std::min(first, from + further);
  }
  return first;
}

NumberRange CallSet::bounds() const {
  NumberRange all{kEndless, 0};
  for (const Item& item : items_) all = {std::min(all.first, item.range.first), std::max(all.last, item.range.last)};
  return all;
}

}  // namespace glidetrace
