// The environment that a launcher gives to a program, with what `glidetrace trace` needs put back.
#pragma once

#include <span>
#include <string_view>

namespace glidetrace::hooks {

// Once, before the program can change its environment.
void remember_our_variables();

// It takes no lock and allocates nothing, as the child of a vfork or of a threaded program must not.
class ChildEnvironment {
 public:
  // `given` may be null.
  explicit ChildEnvironment(char* const* given);

  size_t entries_needed() const;
  size_t text_needed() const;
  // Gives `entries`, which then point to the given texts and into `text`.
  char** write(char** entries, char* text) const;

 private:
  const char* value_of(std::string_view name) const;

  std::span<char* const> given_;
  const char* hooks_folder_;
  bool can_load_hooks_;
};

}  // namespace glidetrace::hooks
