// The dynamic section of a library that the loader has mapped.
#pragma once

#include <link.h>

#include <cstdint>
#include <string_view>

namespace glidetrace::hooks {

bool needs_static_tls(const link_map& object);

// The address that it has for a function that it calls through its PLT, or 0 if it has none of its own.
uintptr_t own_definition(const link_map& object, std::string_view name);

// Only before it is relocated. Does nothing if the section is read-only.
void forget_soname(const link_map& object);

}  // namespace glidetrace::hooks
