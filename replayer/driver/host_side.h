// The link to glidetrace, and a window for the driver, as the process that hosts a driver has them. See host_link.h.
#pragma once

#include <span>
#include <string>

#include "replayer/driver/host_link.h"

namespace glidetrace {

// `arguments` are those that HostProcess added to the caller's. Null if glidetrace did not start this process.
HostBlock* join_glidetrace(std::span<const std::string> arguments);

// Says that the last request is done, and waits for the next. Returns false if there will be none.
bool answer_and_wait();

// Drivers on Windows draw into a window of the title's, whose messages have to be served.
uintptr_t window_for_driver(Size size);
void serve_window();

}  // namespace glidetrace
