#include "interceptor/iris/input/menus.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>

#include "format/base/error.h"

namespace glidetrace::iris {
namespace {

// What is between two bars.
struct MenuItem {
  std::string label;
  std::string flags;  // their letters, in order
  std::optional<int32_t> value;
};

bool takes_argument(char flag) { return flag == 'F' || flag == 'f' || flag == 'n' || flag == 'm'; }

MenuItem parse_item(std::string_view text) {
  constexpr std::string_view kFlags = "tFflmnx";
  MenuItem item;
  while (!text.empty()) {
    if (text.size() < 2 || text[0] != '%' || kFlags.find(text[1]) == std::string_view::npos) {
      item.label += text[0];
      text.remove_prefix(text.starts_with("%%") ? 2 : 1);
      continue;
    }
    item.flags += text[1];
    text.remove_prefix(2);
    if (item.flags.back() != 'x') continue;
    text = trimmed(text);
    int32_t value = 0;
    const std::from_chars_result read = std::from_chars(text.data(), text.data() + text.size(), value);
    if (read.ec == std::errc()) item.value = value;
    text.remove_prefix(size_t(read.ptr - text.data()));
  }
  item.label = std::string(trimmed(item.label).substr(0, Menus::kMaxLabelBytes));
  return item;
}

// In any case, and with any spaces.
std::string comparable(std::string_view label) {
  return lower_case(fmt::format("{}", fmt::join(split(label, " \t"), " ")));
}

// A label goes before a number.
size_t place_of(const Menu& menu, const std::string& step) {
  const auto found =
      std::ranges::find(menu.entries, comparable(step), [](const MenuEntry& each) { return comparable(each.label); });
  if (found != menu.entries.end()) return size_t(found - menu.entries.begin());
  if (const uint64_t number = parse_number(step).value_or(0); number >= 1 && number <= menu.entries.size())
    return size_t(number - 1);
  std::vector<std::string_view> labels;
  labels.reserve(menu.entries.size());
  for (const MenuEntry& entry : menu.entries) labels.emplace_back(entry.label);
  throw Error("the script chooses '{}', and the menu has: {}", step, fmt::join(labels, " | "));
}

}  // namespace

int32_t MenuOutcome::result() const {
  int32_t passed = value;
  for (const MenuCallback callback : callbacks) {
    if (callback != nullptr) passed = callback(passed);
  }
  return passed;
}

size_t Menus::count_arguments(std::string_view text) {
  size_t count = 0;
  for (const std::string_view part : split(text, "|"))
    count += size_t(std::ranges::count_if(parse_item(part).flags, takes_argument));
  return count;
}

int32_t Menus::create() {
  last_id_ = last_id_ % INT32_MAX + 1;
  menus_[last_id_] = {};
  return last_id_;
}

const Menu& Menus::get(int32_t menu) const {
  const auto found = menus_.find(menu);
  if (found == menus_.end()) throw Error("there is no such menu; newpup and defpup make one");
  return found->second;
}

Menu& Menus::editable(int32_t menu) {
  get(menu);
  return menus_[menu];
}

void Menus::remove(int32_t menu) {
  get(menu);
  menus_.erase(menu);
}

void Menus::add(int32_t menu, std::string_view text, std::span<const uintptr_t> arguments) {
  Menu& edited = editable(menu);
  size_t used = 0;
  for (const std::string_view part : split(text, "|")) {
    const MenuItem item = parse_item(part);
    MenuEntry entry{item.label, item.value.value_or(int32_t(edited.entries.size() + 1))};
    for (const char flag : item.flags) {
      const uintptr_t argument = takes_argument(flag) && used < arguments.size() ? arguments[used++] : 0;
      if (flag == 'F') edited.callback = std::bit_cast<MenuCallback>(argument);
      if (flag == 'f' || flag == 'n') entry.callback = std::bit_cast<MenuCallback>(argument);
      if (flag == 'm') entry.submenu = static_cast<int32_t>(argument);
      entry.skips_menus_callback |= flag == 'n';
      entry.has_line_below |= flag == 'l';
    }
    if (item.flags.find('t') != std::string::npos) {
      edited.title = item.label;
    } else if (!item.label.empty() || item.flags.find_first_of("fnmx") != std::string::npos) {
      if (edited.entries.size() == kMaxEntries) throw Error("a menu has at most {} entries", kMaxEntries);
      edited.entries.push_back(std::move(entry));
    } else if (entry.has_line_below && !edited.entries.empty()) {
      edited.entries.back().has_line_below = true;
    }
  }
}

void Menus::set_mode(int32_t menu, int32_t entry, uint32_t mode) {
  std::vector<MenuEntry>& entries = editable(menu).entries;
  if (entry < 1 || size_t(entry) > entries.size()) throw Error("the menu has no such entry; they count from 1");
  entries[size_t(entry - 1)].mode = mode;
}

const Menu* Menus::submenu_of(const MenuEntry& entry) const {
  const auto found = menus_.find(entry.submenu);
  return found != menus_.end() ? &found->second : nullptr;
}

MenuPath Menus::path_of(int32_t menu, const MenuChoice& choice) const {
  MenuPath path;
  const Menu* open = &get(menu);
  for (const std::string& step : choice) {
    if (open == nullptr) throw Error("the script chooses '{}' in a submenu that is not there", step);
    const MenuEntry& entry = open->entries[path.emplace_back(place_of(*open, step))];
    if (entry.is(EntryMode::kPUP_GREY)) throw Error("the script chooses '{}', which is grey", entry.label);
    open = submenu_of(entry);
  }
  return path;
}

// Of the menus on the way, the innermost that has a callback is told.
MenuOutcome Menus::outcome_of(int32_t menu, const MenuPath& path) const {
  MenuOutcome outcome;
  MenuCallback of_menu = nullptr;
  const Menu* open = &get(menu);
  for (const size_t place : path) {
    if (open == nullptr || place >= open->entries.size()) return {};
    const MenuEntry& entry = open->entries[place];
    if (open->callback != nullptr) of_menu = open->callback;
    outcome = {entry.value, {entry.callback, entry.skips_menus_callback ? nullptr : of_menu}};
    open = submenu_of(entry);
  }
  return outcome;
}

}  // namespace glidetrace::iris
