// The options that ask for edits.
#pragma once

#include "replayer/cli/command.h"
#include "replayer/frame/edits.h"

namespace glidetrace {

class EditFlags {
 public:
  void declare(Options& options);
  void declare_substitutions(Options& options);
  // Throws Error.
  Edits edits(const GpuState& state, const Path& trace) const;

 private:
  std::vector<std::string> without_;
  std::vector<std::string> settings_;
  std::vector<std::string> changes_;
  std::vector<std::string> substitutions_;
};

// `among` is such as "the calls that are shown, 5-10".
void warn_of_idle_edit(const Edit& edit, const GpuState& state, std::string_view among);

}  // namespace glidetrace
