// Pop-up menus, as a program defines them.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "interceptor/iris/input/script.h"

namespace glidetrace::iris {

using MenuCallback = int (*)(int);

struct MenuEntry {
  std::string label;
  int32_t value = 0;
  MenuCallback callback = nullptr;
  bool skips_menus_callback = false;
  int32_t submenu = 0;
  bool has_line_below = false;
  uint32_t mode = 0;  // bits of EntryMode

  bool is(EntryMode bit) const { return (mode & uint32_t(bit)) != 0; }
};

struct Menu {
  std::string title;
  MenuCallback callback = nullptr;
  std::vector<MenuEntry> entries;
};

// What a dopup comes to.
struct MenuOutcome {
  int32_t value = -1;
  std::array<MenuCallback, 2> callbacks{};  // the entry's and the menu's

  // Runs the program's code.
  int32_t result() const;
};

// From 0: an entry of a menu, then one of its submenu, and so on.
using MenuPath = std::vector<size_t>;

// What cannot be done throws Error.
class Menus {
 public:
  static constexpr size_t kMaxEntries = 1000, kMaxLabelBytes = 200, kMaxDepth = 16;

  // The callbacks and submenus that this text calls for.
  static size_t count_arguments(std::string_view text);

  int32_t create();
  void add(int32_t menu, std::string_view text, std::span<const uintptr_t> arguments);
  void remove(int32_t menu);
  // The entry counts from 1, without the title.
  void set_mode(int32_t menu, int32_t entry, uint32_t mode);

  const Menu& get(int32_t menu) const;
  // Null if there is none, or no longer.
  const Menu* submenu_of(const MenuEntry& entry) const;
  MenuPath path_of(int32_t menu, const MenuChoice& choice) const;
  MenuOutcome outcome_of(int32_t menu, const MenuPath& path) const;

 private:
  Menu& editable(int32_t menu);

  std::map<int32_t, Menu> menus_;
  int32_t last_id_ = 0;
};

}  // namespace glidetrace::iris
