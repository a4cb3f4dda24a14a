#pragma once

#include <spawn.h>

#include <csignal>
#include <optional>

#include "format/base/tool/process.h"

namespace glidetrace {

using ArrangeDescriptors = std::function<void(posix_spawn_file_actions_t& actions)>;

// It starts with the signals of `blocked` blocked, whatever the calling thread has. Throws Error.
ProcessId spawn(const Launch& launch, const ArrangeDescriptors& arrange, const sigset_t& blocked = {});

Exit exit_of(int wait_status);
// Once, when the child has ended.
std::optional<Exit> try_to_reap(ProcessId child);

}  // namespace glidetrace
